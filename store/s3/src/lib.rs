//! Keeps a senc store in an S3 bucket. It is a crate of its own so that only programs which need
//! an HTTP client build one.
//!
//! ```no_run
//! use std::sync::Arc;
//!
//! use senc_s3::Bucket;
//! use senc_store::Store;
//!
//! let store = Store::open_in(Arc::new(Bucket::new("s3://charts/inland")?))?;
//! let store = store.cached("/var/cache/senc", 1 << 30);
//! println!("{} cells", store.latest()?.entries().len());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod client;
mod credentials;
mod lease;

use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use futures_util::{StreamExt, TryStreamExt, stream};
use object_store::aws::AmazonS3;
use object_store::path::Path;
use object_store::{Error, ObjectStore, ObjectStoreExt, PutMode, PutPayload};
use senc_store::backend::{Access, Backend, Lock};

use crate::client::{Patience, connect, repeat, wait};

/// After a failure, a server's reads fail at once for this long or until a listing succeeds.
/// Otherwise a silent bucket would tie up the threads that could draw from what is held.
const OUTAGE: Duration = Duration::from_secs(10);

/// A prefix in a bucket.
pub struct Bucket {
    url: String,
    prefix: Path,
    reads: AmazonS3,
    uploads: AmazonS3,
    under_lease: AmazonS3,
    /// For how long after a failure reads are not even tried.
    outage: Duration,
    failed: Mutex<Option<Instant>>,
}

impl Bucket {
    /// The place `s3://bucket/prefix`, reached as the `AWS_*` variables say. Nothing is sent yet.
    /// Reads give up within seconds, as suits a server.
    pub fn new(url: &str) -> io::Result<Self> {
        Self::connect(url, Patience::SERVER_READS, OUTAGE)
    }

    /// As [`Bucket::new`], but reads are tried for up to a minute, as suits a compile or an export.
    pub fn patient(url: &str) -> io::Result<Self> {
        Self::connect(url, Patience::BATCH_READS, Duration::ZERO)
    }

    fn connect(url: &str, reads: Patience, outage: Duration) -> io::Result<Self> {
        let url = url.trim_end_matches('/');
        let place = url.strip_prefix("s3://").unwrap_or_default();
        let (name, prefix) = place.split_once('/').unwrap_or((place, ""));
        let plain = |letter: char| letter.is_ascii_alphanumeric() || "-._".contains(letter);
        if name.is_empty() || !name.chars().all(plain) {
            return Err(io::Error::other("it is not of the form s3://bucket/prefix"));
        }
        Ok(Self {
            url: url.to_owned(),
            prefix: Path::parse(prefix).map_err(io::Error::other)?,
            reads: connect(name, reads)?,
            uploads: connect(name, Patience::UPLOADS)?,
            under_lease: connect(name, Patience::UNDER_LEASE)?,
            outage,
            failed: Mutex::default(),
        })
    }

    fn path(&self, key: &str) -> Path {
        self.prefix.parts().chain(Path::from(key).parts()).collect()
    }

    fn failed(&self) -> MutexGuard<'_, Option<Instant>> {
        self.failed.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs a read, and notes whether the bucket answered.
    fn fetch<T: Send + 'static, F>(&self, request: impl FnOnce(AmazonS3) -> F) -> io::Result<T>
    where
        F: Future<Output = Result<T, Error>> + Send + 'static,
    {
        let outcome = wait(request(self.reads.clone()))?;
        *self.failed() = matches!(outcome, Err(Error::Generic { .. })).then(Instant::now);
        outcome.map_err(io::Error::other)
    }
}

async fn get(client: &AmazonS3, path: &Path) -> Result<Option<Vec<u8>>, Error> {
    match client.get(path).await {
        Err(Error::NotFound { .. }) => Ok(None),
        found => Ok(Some(found?.bytes().await?.into())),
    }
}

/// Says whether the path now holds these bytes. A refusal alone does not tell: it may answer the
/// retry of a write that landed, or come from a conflict with a rival whose write then failed.
async fn put_if_free(client: &AmazonS3, path: &Path, bytes: &[u8]) -> Result<bool, Error> {
    match client.put_opts(path, bytes.to_vec().into(), PutMode::Create.into()).await {
        Err(failure @ (Error::AlreadyExists { .. } | Error::Generic { .. })) => {
            get(client, path).await?.map(|found| found == bytes).ok_or(failure)
        }
        outcome => outcome.map(|_| true),
    }
}

impl Backend for Bucket {
    fn place(&self, key: &str) -> String {
        if key.is_empty() { self.url.clone() } else { format!("{}/{key}", self.url) }
    }

    fn read(&self, key: &str) -> io::Result<Option<Vec<u8>>> {
        if self.failed().is_some_and(|since| since.elapsed() < self.outage) {
            return Err(io::Error::other("the bucket did not answer the last request"));
        }
        let path = self.path(key);
        self.fetch(|client| async move { get(&client, &path).await })
    }

    fn create(&self, key: &str, bytes: &[u8]) -> io::Result<bool> {
        let (client, path, bytes) = (self.under_lease.clone(), self.path(key), bytes.to_vec());
        wait(async move { repeat(|| put_if_free(&client, &path, &bytes)).await })?
            .map_err(io::Error::other)
    }

    fn replace(&self, key: &str, bytes: &[u8]) -> io::Result<()> {
        let (client, path) = (self.uploads.clone(), self.path(key));
        let payload = PutPayload::from(bytes.to_vec());
        wait(async move { client.put(&path, payload).await.map(drop) })?.map_err(io::Error::other)
    }

    fn remove(&self, keys: &[String]) -> io::Result<()> {
        let client = self.under_lease.clone();
        let paths = Vec::from_iter(keys.iter().map(|key| self.path(key)));
        let remove = move || {
            let removals = client.delete_stream(stream::iter(paths.clone()).map(Ok).boxed());
            removals.try_for_each(|_| std::future::ready(Ok(())))
        };
        wait(repeat(remove))?.map_err(io::Error::other)
    }

    /// A write that was acknowledged is durable.
    fn sync(&self, _folder: &str) -> io::Result<()> {
        Ok(())
    }

    fn list(&self, folder: &str) -> io::Result<Vec<String>> {
        let path = self.path(folder);
        let found =
            self.fetch(|client| async move { client.list_with_delimiter(Some(&path)).await })?;
        let paths =
            found.objects.iter().map(|object| &object.location).chain(&found.common_prefixes);
        // Consoles make a folder by writing an empty object under the folder's own name.
        let below = paths.filter(|path| **path != self.path(folder));
        Ok(below.filter_map(Path::filename).map(String::from).collect())
    }

    fn walk(&self, folder: &str) -> io::Result<Vec<(String, u64)>> {
        let found: Vec<_> =
            self.fetch(|client| client.list(Some(&self.path(folder))).try_collect())?;
        let describe = |object: &object_store::ObjectMeta| {
            let key: Path = object.location.prefix_match(&self.prefix)?.collect();
            Some((key.to_string(), object.size))
        };
        Ok(found.iter().filter_map(describe).collect())
    }

    fn lock(&self, access: Access) -> io::Result<Box<dyn Lock>> {
        let lease = lease::acquire(self.under_lease.clone(), self.path("leases"), access);
        Ok(Box::new(wait(lease)??))
    }
}
