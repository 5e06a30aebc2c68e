//! The features of ECDIS Chart 1, which bring their own drawing instructions.

use super::attributes::Tree;
use crate::s100::Attribute;

/// Millimetres in S-52's unit of line width.
const PEN_UNIT: f64 = 0.32;

/// The same in the notation of S-52. Its name is printed as a caption.
pub(super) fn instruction(tree: &[Attribute]) -> String {
    let texts = tree.iter().filter(|it| it.name == "drawingInstruction");
    let (mut commands, mut pen, mut is_dashed) = (Vec::new(), None, false);
    let (mut colour, mut size, mut align) = ("CHBLK", 10, 3);
    for (word, rest) in
        texts.flat_map(|it| it.value.split(';')).filter_map(|it| it.trim().split_once(':'))
    {
        let argument = |place| rest.split(',').nth(place).unwrap_or_default();
        match word {
            "PointInstruction" => commands.push(format!("SY({rest})")),
            "AreaFillReference" => commands.push(format!("AP({rest})")),
            "ColorFill" => {
                let quarters =
                    argument(1).parse().map_or(0.0, |it: f64| (it * 4.0).round().clamp(0.0, 3.0));
                commands.push(format!("AC({},{quarters})", argument(0)));
            }
            "Dash" => is_dashed = true,
            "LineStyle" => {
                let width =
                    argument(2).parse().map_or(1.0, |it: f64| (it / PEN_UNIT).round().max(1.0));
                pen = Some((
                    argument(0),
                    format!(
                        "LS({},{width},{})",
                        if is_dashed { "DASH" } else { "SOLD" },
                        argument(3)
                    ),
                ));
                is_dashed = false;
            }
            "LineInstruction" | "LineInstructionUnsuppressed" => {
                commands.push(
                    pen.clone()
                        .filter(|it| it.0 == rest)
                        .map_or_else(|| format!("LC({rest})"), |it| it.1),
                );
            }
            "FontColor" => colour = argument(0),
            "FontSize" => size = rest.parse().map_or(size, |it: f64| it.clamp(1.0, 99.0) as u8),
            "TextAlignHorizontal" => {
                align = ["Center", "End", "Start"]
                    .iter()
                    .position(|it| *it == rest)
                    .map_or(align, |it| it + 1)
            }
            _ => {}
        }
    }
    if tree.within("featureName").is_some() {
        commands.push(format!("TX(OBJNAM,{align},2,2,'151{size:02}',0,0,{colour},21)"));
    }
    commands.join(";")
}
