//! Why a command ends with exit status 1.

/// Any error, of which only the message matters here.
pub(crate) type Failure = Box<dyn std::error::Error + Send + Sync>;

/// The outcome of a command.
pub(crate) type Outcome<T = ()> = Result<T, Failure>;
