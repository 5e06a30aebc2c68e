//! The documented items of `senc-styles`.

use std::fmt::Debug;
use std::fmt::Display;
use std::path::Path;

use senc_renderer::{Invalid, Parameters, Settings};
use senc_styles::{ProfileError, Profiles};

fn profile_error() {
    let _: fn(ProfileError) -> String = |it| it.file;
    let _: fn(ProfileError) -> String = |it| it.cause;
    implements!(ProfileError: Send + Sync + Debug + std::error::Error + Display);
}

fn profiles() {
    let _: fn(&mut Profiles, &Path) -> Result<(), ProfileError> = Profiles::add_folder;
    fn names(it: &Profiles) -> impl Iterator<Item = &str> + Send + Sync {
        Profiles::names(it)
    }
    let _: fn(&Profiles, &Parameters, &mut Settings) -> Result<(), Invalid> = Profiles::apply;
    implements!(Profiles: Send + Sync + Clone + Debug + Default);
}
