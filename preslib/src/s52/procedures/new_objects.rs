//! SYMINS02: a NEWOBJ feature brings its own instruction.

use senc_model::{Value, attribute};

use crate::drawing::Dashing::Dashed;
use crate::s52::case::{Case, Line};
use crate::s52::command::{self, Command};
use crate::s52::trace::holds;

pub(super) fn draw(case: &mut Case) {
    let instruction = match case.value(attribute::SYMBOL_INSTRUCTION) {
        Some(Value::Text(text)) => text,
        _ => "",
    };
    let suits = |command: &Command| match command {
        Command::Symbol(..) | Command::Text(..) => true,
        Command::Stroke(_) => !case.is_point(),
        Command::Fill(..) | Command::Pattern(_) => case.is_area(),
        Command::Call(_) => false,
    };
    let commands: Vec<_> =
        command::parse(instruction, case.library).flatten().filter(suits).collect();
    if holds!(case, "its instruction can be drawn", !commands.is_empty()) {
        commands.iter().for_each(|command| case.run(command));
    } else if holds!(case, "it is a point", case.is_point()) {
        case.symbol("NEWOBJ01");
    } else if holds!(case, "it is an area", case.is_area()) {
        case.symbol("NEWOBJ01");
        case.stroke(Line::Simple(Dashed, 2, "CHMGD"));
    } else {
        case.stroke(Line::Complex("NEWOBJ01"));
    }
}
