//! Whether each notice along a route holds when the ship gets there, and for how long it must wait.

use jiff::{SignedDuration, Timestamp};
use senc_charts::{Error, interrupt};
use senc_model::units::rounded;
use senc_model::{Ship, geodesy, mercator};

use super::hindrances::Assessor;
use super::meetings::Track;
use super::{Pace, Timetable, after};
use crate::check::{
    self, Cause, Finding, Hindrance, Least, Noticed, PlacedFinding, Report, Ruling, Verdict,
};
use crate::notices::{Board, Effect, ShipSize};
use crate::{Conditions, Health, Navigator};

/// A ship waits no longer than this for a gap that is long enough to get through.
const LONGEST_WAIT: SignedDuration = SignedDuration::from_hours(400 * 24);

/// Adds the notices that the ship meets to a report, and gives its times.
pub(super) fn obey(
    navigator: &Navigator,
    mut report: Report,
    conditions: &Conditions,
    pace: &Pace,
) -> Result<(Report, Timetable), Error> {
    if let Some((bulletin, depart)) = conditions.bulletin.zip(pace.depart)
        && let Some(start) = report.route.as_ref().map(|it| it.points[0])
    {
        let board = navigator.board(bulletin)?;
        report.findings.extend(met(navigator, &board, &report, conditions, depart)?);
        report.findings.sort_by(|a, b| a.finding.span[0].total_cmp(&b.finding.span[0]));
        let table = rule(navigator, &mut report, pace, depart)?;
        for lock in report.findings.iter_mut().filter(|it| !it.chambers.is_empty()) {
            let time = after(depart, table.at(lock.finding.span[0]));
            close_chambers(&board, lock, time);
        }
        report
            .findings
            .retain(|it| it.finding.noticed().is_none_or(|it| it.ruling != Ruling::Idle));
        for PlacedFinding { finding, .. } in &mut report.findings {
            finding.verdict = finding.noticed().map_or(finding.verdict, Noticed::verdict);
            report.verdict = report.verdict.max(check::overall([&*finding]));
        }
        lower_the_least(&mut report, conditions.ship);
        if bulletin.health == Health::Missing {
            let finding =
                Finding::new(Verdict::Unknown, Cause::NoNotices).over([0.0, report.length]);
            report.add(check::place(navigator, conditions, start, finding)?);
        }
    }
    let table = Timetable::new(navigator, &report, pace)?;
    Ok((report, table))
}

/// Every limitation on the route that is for the ship and has not ended, as yet without a ruling.
fn met(
    navigator: &Navigator,
    board: &Board,
    report: &Report,
    conditions: &Conditions,
    depart: Timestamp,
) -> Result<Vec<PlacedFinding>, Error> {
    let Some(route) = &report.route else { return Ok(Vec::new()) };
    let (track, mut found) = (Track::new(route, &board.waterways), Vec::new());
    let assessor =
        Assessor { navigator, conditions, report, track: &track, flows: Default::default() };
    for (notice, sites) in board.iter() {
        interrupt::check()?;
        for (part_index, (part, site)) in notice.parts.iter().zip(sites).enumerate() {
            let limitations = part.limitations.iter().enumerate();
            let mut live =
                Vec::from_iter(limitations.filter(|(_, it)| it.effect != Effect::Exemption));
            // The hours of a place are one timetable, however many limitations give them.
            live.dedup_by(|a, b| [a, b].iter().all(|it| it.1.effect == Effect::ServiceHours));
            for (index, limitation) in live {
                let has_ended = || {
                    limitation.effect != Effect::ServiceHours && limitation.spell(depart).is_none()
                };
                for meeting in track
                    .meetings((&part.location, site), limitation)
                    .into_iter()
                    .filter(|_| !has_ended())
                {
                    let Some(it) = assessor.assess((part, site), limitation, &meeting)? else {
                        continue;
                    };
                    let noticed = Noticed {
                        notice: notice.clone(),
                        indexes: [part_index, index],
                        hindrance: it.hindrance,
                        doubt: it.doubt,
                        ruling: Ruling::Idle,
                        bars: meeting.bars,
                    };
                    let mut finding = finding(noticed).margin(it.margin).over(meeting.span);
                    finding.name = site.lone_way(limitation).or(finding.name);
                    found.push(check::place(
                        navigator,
                        conditions,
                        track.point(meeting.span[0]),
                        finding,
                    )?);
                }
            }
        }
    }
    Ok(found)
}

fn finding(noticed: Noticed) -> Finding {
    let (name, verdict) = (noticed.part().location.name.clone(), noticed.verdict());
    let mut finding = Finding::new(verdict, Cause::Notice(noticed.into()));
    finding.name = name;
    finding
}

/// Rules on each in turn. A wait inside a stretch can make the ship too late for that stretch, so after
/// each change those that it lies in are looked at again.
fn rule(
    navigator: &Navigator,
    report: &mut Report,
    pace: &Pace,
    depart: Timestamp,
) -> Result<Timetable, Error> {
    let (mut table, mut index) = (Timetable::new(navigator, report, pace)?, 0);
    while let Some(finding) = report.findings.get_mut(index).map(|it| &mut it.finding) {
        interrupt::check()?;
        let ([start, end], call) = (finding.span, &table.calls[index]);
        let times = [call.leaves - call.wait, call.leaves, table.at(end).max(call.leaves + 1.0)];
        let [comes, enters, is_through] = times.map(|it| after(depart, it));
        let Cause::Notice(noticed) = &mut finding.cause else {
            index += 1;
            continue;
        };
        let ruling = match noticed.spell(enters).filter(|it| it[0] < is_through) {
            None => noticed.ruling,
            Some(_) if !noticed.is_obstacle() => Ruling::InForce,
            Some([_, until]) if until.duration_since(comes) > LONGEST_WAIT => Ruling::Stops,
            Some([_, until]) => Ruling::WaitsUntil(until),
        };
        let is_settled = ruling == noticed.ruling || noticed.ruling == Ruling::Stops;
        let takes_time = noticed.hindrance != Hindrance::None && noticed.doubt.is_none();
        noticed.ruling = if is_settled { noticed.ruling } else { ruling };
        if is_settled || !takes_time {
            index += 1;
            continue;
        }
        for later in &mut report.findings[index + 1..] {
            if let Cause::Notice(noticed) = &mut later.finding.cause {
                noticed.ruling = Ruling::Idle;
            }
        }
        table = Timetable::new(navigator, report, pace)?;
        let surrounds =
            |it: &PlacedFinding| it.finding.noticed().is_some() && it.finding.span[1] >= start;
        index = report.findings.iter().position(surrounds).unwrap_or(index);
    }
    Ok(table)
}

/// The least depth and clearance of a route count what the notices in force leave of them.
fn lower_the_least(report: &mut Report, ship: Ship) {
    for PlacedFinding { finding, spot, .. } in &report.findings {
        let sure =
            finding.noticed().filter(|it| it.doubt.is_none() && it.ruling == Ruling::InForce);
        let Some(Effect::Sizes(sizes)) = sure.map(|it| &it.limitation().effect) else { continue };
        let (least, own) = match sizes.limits[..] {
            [(ShipSize::Draught, _)] if sizes.is_room => (&mut report.least_depth, ship.draught),
            [(ShipSize::AirDraught, _)] if sizes.is_room => {
                (&mut report.least_clearance, ship.air_draught)
            }
            _ => continue,
        };
        let metres = own.zip(finding.margin).map(|(own, margin)| rounded(own.get() + margin, 2));
        if let Some(metres) =
            metres.filter(|it| least.as_ref().is_none_or(|known| *it < known.0.metres))
        {
            let (distance, name) = (finding.span[0], finding.name.clone());
            *least = Some((Least { metres, distance, name }, spot.clone()));
        }
    }
}

/// Marks the chambers of a lock that are closed to all ships at a time.
fn close_chambers(board: &Board, lock: &mut PlacedFinding, time: Timestamp) {
    for (notice, sites) in board.iter() {
        for (part_index, (part, site)) in notice.parts.iter().zip(sites).enumerate() {
            for (index, limitation) in part.limitations.iter().enumerate() {
                let ways = site.scope(Some(limitation)).ways;
                let chambers = lock.chambers.iter_mut().filter(|chamber| {
                    ways.iter().any(|way| {
                        geodesy::metres(way.at, mercator::to_world(chamber.position)) < 5.0
                    })
                });
                for chamber in chambers.filter(|_| {
                    site.is_shut_by(&part.location, limitation) && limitation.holds(time)
                }) {
                    let noticed = Noticed {
                        notice: notice.clone(),
                        indexes: [part_index, index],
                        hindrance: Hindrance::Shut,
                        doubt: None,
                        ruling: Ruling::Stops,
                        bars: Default::default(),
                    };
                    (chamber.verdict, chamber.reason) =
                        (Verdict::Blocked, Some(finding(noticed).into()));
                }
            }
        }
    }
}
