//! The renderer on real charts and on cells written for the purpose.
#![cfg(test)]

mod answers;
mod artwork;
mod borders;
mod crowds;
mod feet;
mod fonts;
mod ground;
mod inland;
mod neighbours;
mod quilting;
mod seams;
mod support;
