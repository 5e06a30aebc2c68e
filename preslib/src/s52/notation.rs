//! Drawings written back in S-52's notation, for people and for golden files.

use crate::drawing::{
    Align, Digits, Drawing, EdgeSet, Instruction, Length, Pen, Scales, SimplePen,
};
use crate::s52::rules::Rules;

impl Rules {
    /// A drawing on one line, such as `8 over base 13010 LS(SOLD,2,DEPSC) edges 0,2`.
    pub fn describe(&self, drawing: &Drawing) -> String {
        let display = drawing.display;
        let radar = if display.over_radar { "over" } else { "under" };
        let category = display.category.table_name();
        let scales = match display.scales {
            Scales::OfFeature => String::new(),
            Scales::Every => " at every scale".into(),
            Scales::OfLandmark => " as a landmark".into(),
            Scales::LargerThan(denominator) => format!(" from 1:{denominator}"),
        };
        let instruction = self.describe_instruction(&drawing.instruction);
        format!("{} {radar} {category} {} {instruction}{scales}", display.priority, display.group)
    }

    /// The symbols of a number, such as `SY(SOUNDS13);SY(SOUNDS56)`.
    pub fn describe_digits(&self, digits: &Digits) -> String {
        let symbols = digits.symbols.iter().map(|&id| format!("SY({})", self.symbols()[id].name));
        symbols.collect::<Vec<_>>().join(";")
    }

    fn describe_instruction(&self, instruction: &Instruction) -> String {
        match instruction {
            Instruction::Fill(colour, 0) => format!("AC({})", self.token(*colour)),
            Instruction::Fill(colour, quarters) => {
                format!("AC({},{quarters})", self.token(*colour))
            }
            Instruction::Pattern(id) => format!("AP({})", self.patterns()[*id].artwork.name),
            Instruction::Stroke(Pen::Simple(pen), edges) => self.describe_pen(*pen) + &on(edges),
            Instruction::Stroke(Pen::Complex(id), edges) => {
                format!("LC({}){}", self.lines()[*id].artwork.name, on(edges))
            }
            Instruction::Symbol(id, None) => format!("SY({})", self.symbols()[*id].name),
            Instruction::Symbol(id, Some(turn)) => {
                format!("SY({},{turn})", self.symbols()[*id].name)
            }
            Instruction::Depth(digits) => self.describe_digits(digits),
            Instruction::Soundings => "soundings".into(),
            Instruction::ContourLabel(digits, edges) => self.describe_digits(digits) + &on(edges),
            Instruction::Text(text) => {
                let style = text.style;
                let code = |align, order: [Align; 3]| {
                    1 + order.iter().take_while(|it| **it != align).count()
                };
                format!(
                    "TX('{}',{},{},{},'1{}1{:02}',{},{},{},{})",
                    text.content.escape_debug(),
                    code(style.align[0], [Align::Middle, Align::End, Align::Start]),
                    code(style.align[1], [Align::End, Align::Middle, Align::Start]),
                    if style.wrap { 3 } else { 2 },
                    style.weight,
                    style.size,
                    style.offset[0],
                    style.offset[1],
                    self.token(style.colour),
                    style.group,
                )
            }
            Instruction::Leg(pen, bearing, length) => {
                let length = match length {
                    Length::Millimetres(length) => format!("{length} mm"),
                    Length::NauticalMiles(length) => format!("{length} NM"),
                };
                format!("{} leg of {length} towards {bearing}", self.describe_pen(*pen))
            }
            Instruction::Sign(sign) => {
                let symbols = sign.symbols.iter().map(|id| Instruction::Symbol(*id, sign.turn));
                let texts = sign.inscriptions.iter().map(|it| Instruction::Text(it.0.clone()));
                let parts: Vec<_> =
                    symbols.chain(texts).map(|it| self.describe_instruction(&it)).collect();
                format!("{} on a post to {},{} mm", parts.join(";"), sign.centre[0], sign.centre[1])
            }
            Instruction::Arc(pen, radius, [from, to]) => {
                format!("{} arc of {radius} mm from {from} to {to}", self.describe_pen(*pen))
            }
        }
    }

    fn describe_pen(&self, pen: SimplePen) -> String {
        format!("LS({},{},{})", pen.dashing.name(), pen.width, self.token(pen.colour))
    }
}

fn on(edges: &EdgeSet) -> String {
    match edges {
        EdgeSet::Visible => String::new(),
        EdgeSet::Only(places) => {
            format!(" edges {}", places.iter().map(u32::to_string).collect::<Vec<_>>().join(","))
        }
    }
}
