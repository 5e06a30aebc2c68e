//! One cell, from its files to its entry.

use senc_model::{Attribute, Cell, ObjectId, attribute, class};
use senc_store::internal::{
    Contents, Edit, EntryInternals, Format, Overview, Signposts, StoreInternals, StoredFile, Writer,
};
use senc_store::{Entry, Error, Revision, Store};

use crate::Report;
use crate::draft::Draft;
use crate::facts::signposts::signposts;
use crate::facts::sketch::sketch;
use crate::facts::{self, subset};
use crate::input::Input;
use crate::run::attachments;
use crate::run::history::{self, Delivery, Outcome, Piece, State};
use crate::warnings::Warnings;

/// Entries record it with their derived objects. Raise it whenever the same sources come to give
/// other objects.
const COMPILER_REVISION: u32 = 6;

pub(crate) struct Job<'a> {
    pub(crate) name: &'a str,
    /// The cell as the store has it now.
    pub(crate) stored: Option<&'a Entry>,
    pub(crate) input: &'a Input,
    pub(crate) store: &'a Store,
    /// `None` in a dry run.
    pub(crate) writer: Option<&'a Writer>,
    /// The store's, which decides the names of compiled cells.
    pub(crate) format: Format,
}

impl<'a> Job<'a> {
    pub(crate) fn run(
        &self,
        delivery: &Delivery,
        report: &mut Report,
    ) -> Result<Option<Edit>, Error> {
        let delivered = delivery.files.iter();
        let mut pieces: Vec<_> =
            delivered.map(|(file, identity)| Piece::delivered(file, identity)).collect();
        let damage = self.add_stored(&mut pieces)?;
        let mut said = Report::default();
        let outcome = history::resolve(&pieces, &mut said);
        let cancelled = matches!(outcome, Outcome::Cancelled);
        let compiled = match outcome {
            Outcome::Current(state) => self.compile(*state, &pieces, &mut said)?,
            _ => None,
        };
        if compiled.is_some() || cancelled || damage.is_empty() {
            report.refused.extend(said.refused);
            report.warnings.extend(said.warnings);
            damage
                .iter()
                .for_each(|cause| report.warn(self.name, format_args!("replaced {cause}")));
        } else {
            // Whatever else was said only follows from the damage.
            let advice = "compile that file again, or a re-issue";
            let place =
                pieces.iter().find_map(|piece| piece.file).map_or(self.name, |it| &it.place);
            damage
                .iter()
                .for_each(|cause| report.refuse(place, format_args!("it needs {cause}; {advice}")));
        }
        if cancelled {
            return Ok(Some(Edit::Remove(self.name.to_owned())));
        }
        let Some(mut entry) = compiled.or_else(|| self.stored.cloned()) else { return Ok(None) };
        let unreadable = Revision { update: delivery.unreadable_update, ..entry.revision() };
        let heard_of =
            pieces.iter().map(|piece| piece.proves(entry.revision())).chain([unreadable]);
        let newest = heard_of.chain(self.stored.and_then(|entry| entry.behind)).max();
        entry.behind = newest.filter(|newest| *newest > entry.revision());
        Ok(Some(Edit::Put(Box::new(entry))))
    }

    /// Adds the cell's stored sources to the pieces, and describes those that are damaged.
    fn add_stored<'p>(&self, pieces: &mut Vec<Piece<'p>>) -> Result<Vec<String>, Error>
    where
        'a: 'p,
    {
        let mut damage = Vec::new();
        for source in self.stored.iter().flat_map(|entry| &entry.contents().sources) {
            let piece = match self.store.get(source.object) {
                Ok(content) => Piece::stored(source, content).map_err(|fault| fault.to_string()),
                Err(error @ Error::Io { .. }) => return Err(error),
                Err(error) => Err(error.to_string()),
            };
            match piece {
                Ok(piece) => pieces.push(piece),
                Err(cause) => damage.push(format!("the stored {} ({cause})", source.name)),
            }
        }
        Ok(damage)
    }

    /// `None` leaves the cell as the store has it.
    fn compile(
        &self,
        state: State,
        pieces: &[Piece],
        report: &mut Report,
    ) -> Result<Option<Entry>, Error> {
        let State { dataset, chain } = state;
        let (place, revision) = (chain[0].place(), dataset.identity().revision);
        if let Some(held) = self.stored.map(Entry::revision).filter(|held| *held > revision) {
            report.refuse(
                place,
                format_args!("it would take the cell back from {held} to {revision}"),
            );
            return Ok(None);
        }
        let mut warnings = Warnings::default();
        let mut draft = match dataset.assemble(self.name, &mut warnings) {
            Ok(draft) => draft,
            Err(fault) => {
                report.refuse(place, fault);
                return Ok(None);
            }
        };
        if draft.originals.is_some() && self.format < Format::Two {
            report.refuse(place, "a store of format 1 cannot hold S-101: run `senc upgrade` first");
            return Ok(None);
        }
        facts::derive(&mut draft);
        let mut entry = self.put_cells(&draft)?;
        for piece in chain {
            match piece.content() {
                Ok(content) => {
                    let source = StoredFile::new(piece.name, self.put(content)?);
                    entry.contents_mut().sources.push(source);
                }
                Err(fault) => {
                    report.refuse(piece.place(), fault);
                    return Ok(None);
                }
            }
        }
        entry.contents_mut().attachments =
            attachments::gather(self, &draft, pieces, &mut warnings)?;
        if let Some(stored) = self.stored {
            inherit(entry.contents_mut(), stored.contents());
        }
        entry.warnings = warnings.into_lines();
        entry.warnings.iter().for_each(|warning| report.warn(self.name, warning));
        Ok(Some(entry))
    }

    fn put_cells(&self, draft: &Draft) -> Result<Entry, Error> {
        let mut entry = Entry::default();
        entry.header = draft.header.clone();
        entry.bounds = draft.bounds();
        entry.features =
            draft.originals.as_ref().map_or(draft.features.len(), |it| it.features.len()) as u32;
        let whole = subset::whole(draft);
        let contents = entry.contents_mut();
        contents.compiler = COMPILER_REVISION;
        contents.direction_range = longest_range(&whole, attribute::ORIENTATION);
        contents.sector_range = longest_range(&whole, attribute::SECTOR_START);
        contents.cell = self.put_cell(&whole)?;
        contents.coverage = self.put_cell(&subset::coverage(draft))?;
        contents.gazetteer = self.put_cell(&subset::gazetteer(draft))?;
        contents.marks_scale = draft.smallest_scale.or_else(|| marks_scale(&whole));
        let landmarks = draft.landmark_scales(&whole);
        let overview = subset::overview(draft, &whole, &landmarks);
        contents.sketch =
            sketch(overview.as_ref().map_or(&whole, |(cell, _)| cell), &draft.bounds());
        let sketched = contents.sketch.as_ref().filter(|_| self.format >= Format::Two);
        let posts = sketched.and_then(|sketch| signposts(draft, &landmarks, sketch.zoom));
        contents.signposts = posts.as_ref().map(Signposts::of).transpose()?;
        if let Some((cell, max_zoom)) = overview {
            contents.overview = Some(Overview::new(self.put_cell(&cell)?, max_zoom));
        }
        Ok(entry)
    }

    pub(crate) fn put(&self, content: &[u8]) -> Result<ObjectId, Error> {
        self.writer.map_or_else(|| Ok(ObjectId::of(content)), |writer| writer.put(content))
    }

    fn put_cell(&self, cell: &Cell) -> Result<ObjectId, Error> {
        self.writer.map_or_else(|| self.format.cell_id(cell), |writer| writer.put_cell(cell))
    }
}

/// Keeps what still holds of the stored entry: all that a later release derived from the same
/// sources, and the compiler's revision if the objects are the same.
fn inherit(new: &mut Contents, stored: &Contents) {
    if new.sources == stored.sources {
        new.unknown.objects.clone_from(&stored.unknown.objects);
        new.unknown.sections.clone_from(&stored.unknown.sections);
    }
    if new.compiled().eq(stored.compiled()) {
        new.compiler = stored.compiler;
    }
}

/// The longest range of the lights that have an attribute.
fn longest_range(cell: &Cell, having: Attribute) -> f32 {
    let lights = cell.features.iter().filter(|feature| feature.class == class::LIGHT);
    let lights = lights.filter(|light| light.attributes.known(having).is_some());
    lights.map(|light| light.light_range() as f32).fold(0.0, f32::max)
}

fn marks_scale(cell: &Cell) -> Option<u32> {
    use class::{CARDINAL_BEACON, CARDINAL_BUOY, LATERAL_BEACON, LATERAL_BUOY};
    let guiding = [CARDINAL_BEACON, CARDINAL_BUOY, LATERAL_BEACON, LATERAL_BUOY];
    let marks = cell.features.iter().filter(|feature| guiding.contains(&feature.class));
    marks.filter_map(|mark| Some(mark.minimum_scale()? as u32)).min()
}
