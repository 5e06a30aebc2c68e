//! Text that is not the chart's own: titles and the notes in an image's margins.

use senc_model::plane::Point;
use senc_preslib::internal::{Align, Colour};

use super::{Block, Fonts, LINE_HEIGHT, Label, MOST_LINES};

impl Fonts {
    /// Breaks text at spaces into lines of at most `widest` pixels, and measures it.
    pub(crate) fn caption(&self, content: &str, bold: bool, em: f64, widest: f64) -> Block {
        let mut lines: Vec<String> = Vec::new();
        let words = content.split(|it: char| it.is_whitespace() || it.is_control());
        for word in words.filter(|word| !word.is_empty()) {
            let is_last = lines.len() == MOST_LINES;
            match lines.last_mut() {
                Some(line) if self.width(&format!("{line} {word}"), bold) * em <= widest => {
                    line.extend([" ", word]);
                }
                Some(line) if is_last => {
                    line.push('…');
                    break;
                }
                _ => lines.push(word.to_owned()),
            }
        }
        let width = lines.iter().map(|line| self.width(line, bold)).fold(0.0, f64::max);
        let size = [width * em, lines.len() as f64 * LINE_HEIGHT * em];
        Block { text: lines.join("\n"), em, bold, size }
    }
}

impl Label {
    /// Its colour is left to the caller.
    pub(crate) fn of_caption(block: &Block, top_left: Point) -> Self {
        Self {
            halo: true,
            turn: 0.0,
            block: block.clone(),
            colour: Colour::default(),
            group: 0,
            anchor: top_left,
            top_left,
            align: Align::Start,
        }
    }
}
