//! The store's lock in a bucket. Each holder writes a lease and only then looks for rivals, so of
//! two that come together at least one sees the other.

use std::hash::{BuildHasher, RandomState};
use std::io;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use futures_util::TryStreamExt;
use object_store::aws::AmazonS3;
use object_store::path::Path;
use object_store::{Error, ObjectMeta, ObjectStore, ObjectStoreExt, PutMode};
use senc_store::backend::{Access, Lock};
use tokio::task::AbortHandle;
use tokio::time::sleep;

use crate::client::{repeat, wait};

const RENEW_EVERY: Duration = Duration::from_secs(10);
/// A holder that could not renew for this long gives up.
const TRUSTED: Duration = Duration::from_secs(60);
/// Others wait this long, which leaves time for a request sent at the last moment to time out.
const ABANDONED: Duration = Duration::from_secs(300);
const LOOK_EVERY: Duration = Duration::from_millis(500);

pub(crate) struct Lease {
    client: AmazonS3,
    path: Path,
    /// By the wall clock, which runs on while a machine sleeps.
    renewed: Arc<Mutex<SystemTime>>,
    renewal: AbortHandle,
}

pub(crate) async fn acquire(client: AmazonS3, folder: Path, access: Access) -> io::Result<Lease> {
    loop {
        let random = RandomState::new().hash_one(std::process::id());
        let path = Path::from(format!("{folder}/{}-{random:016x}", kind(access)));
        let taken = SystemTime::now();
        // Even a write that fails may have landed, so its lease is removed too.
        let outcome = match client.put(&path, Vec::new().into()).await {
            Ok(_) => is_unrivalled(&client, &folder, &path, access).await,
            Err(error) => Err(error.into()),
        };
        if let Ok(true) = outcome {
            let renewed = Arc::new(Mutex::new(taken));
            let renewal = tokio::spawn(renew(client.clone(), path.clone(), renewed.clone()));
            return Ok(Lease { client, path, renewed, renewal: renewal.abort_handle() });
        }
        let removal = release(&client, &path).await;
        outcome?;
        removal?;
        // Rivals that both stepped back must not return together.
        sleep(LOOK_EVERY + Duration::from_millis(random % 500)).await;
    }
}

fn kind(access: Access) -> &'static str {
    match access {
        Access::Shared => "shared",
        Access::Exclusive => "exclusive",
    }
}

async fn is_unrivalled(
    client: &AmazonS3,
    folder: &Path,
    own: &Path,
    access: Access,
) -> io::Result<bool> {
    let overwrite = || async {
        match client.put_opts(own, Vec::new().into(), PutMode::Create.into()).await {
            Err(Error::AlreadyExists { .. }) => Ok(false),
            outcome => outcome.map(|_| true),
        }
    };
    if repeat(overwrite).await? {
        return Err(io::Error::other("it ignores conditional writes, and would lose versions"));
    }
    let leases: Vec<ObjectMeta> = client.list(Some(folder)).try_collect().await?;
    // Ages are measured by the bucket's clock alone.
    let now = leases.iter().find(|lease| lease.location == *own).map(|lease| lease.last_modified);
    let now = now.ok_or_else(|| io::Error::other("it does not list what was just written"))?;
    for other in leases.iter().filter(|lease| lease.location != *own) {
        let name = other.location.filename().unwrap_or_default();
        if (now - other.last_modified).to_std().is_ok_and(|age| age > ABANDONED) {
            release(client, &other.location).await?;
        } else if access == Access::Exclusive || name.starts_with(kind(Access::Exclusive)) {
            return Ok(false);
        }
    }
    Ok(true)
}

async fn release(client: &AmazonS3, lease: &Path) -> Result<(), Error> {
    repeat(|| client.delete(lease)).await
}

async fn renew(client: AmazonS3, path: Path, renewed: Arc<Mutex<SystemTime>>) {
    loop {
        sleep(RENEW_EVERY).await;
        let sent = SystemTime::now();
        if client.put(&path, Vec::new().into()).await.is_ok() {
            // A lease that has once lapsed stays lapsed: anything may have happened meanwhile.
            if !is_fresh(&renewed) {
                return;
            }
            *renewed.lock().unwrap_or_else(PoisonError::into_inner) = sent;
        }
    }
}

fn is_fresh(renewed: &Mutex<SystemTime>) -> bool {
    renewed.lock().unwrap_or_else(PoisonError::into_inner).elapsed().unwrap_or_default() < TRUSTED
}

impl Lock for Lease {
    fn check(&self) -> io::Result<()> {
        let lapsed = || io::Error::other("its lease could not be renewed for a minute: try again");
        is_fresh(&self.renewed).then_some(()).ok_or_else(lapsed)
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.renewal.abort();
        let (client, path) = (self.client.clone(), self.path.clone());
        // A lease that cannot be removed runs out.
        let _ =
            wait(async move { tokio::time::timeout(RENEW_EVERY, release(&client, &path)).await });
    }
}
