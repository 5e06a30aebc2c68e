//! Notices to Skippers: what is closed or limited today, where, and for whom.
//!
//! `read` and `soap` turn messages into [`Notice`]s, and a [`Bulletin`] holds those that count. A
//! [`Board`] is a bulletin placed on one version of the charts, and a [`Display`] is what that
//! shows at one moment. The timetable makes ships obey them.

mod board;
mod bulletin;
mod calendar;
mod display;
mod notice;
mod period;
mod placing;
mod read;
mod site;
pub mod soap;
mod sun;
#[cfg(test)]
mod tests;
mod ways;

pub use board::Board;
pub use bulletin::Bulletin;
pub use display::{Display, Figure, Gravity, Mark};
pub use notice::{
    Audience, Contact, Direction, Effect, End, Groups, Kind, Limitation, Location, Notice, Part,
    ShipSize, Sizes,
};
pub(crate) use period::off_hours;
pub use period::{Hours, Period, Repeat, Spell, Weekdays};
pub use read::{BadMessage, BadNotices, Flaw, Messages};
pub use site::{Site, Unplaced};
