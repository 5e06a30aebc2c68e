//! The documented items of `senc-s3`.

use std::io;

use senc_s3::Bucket;

fn bucket() {
    let _: fn(&str) -> io::Result<Bucket> = Bucket::new;
    implements!(Bucket: Send + Sync);
}
