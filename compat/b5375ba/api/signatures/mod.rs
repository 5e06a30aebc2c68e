//! Every documented item with its exact type, in a function for each type. These need only compile.

/// Compiles only if the type meets the bounds.
macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {{
        fn check<T: $($bounds)+>() {}
        check::<$type>();
    }};
}

mod compiler;
mod preslib;
mod renderer;
mod s3;
mod store;
mod styles;
mod tileserver;
