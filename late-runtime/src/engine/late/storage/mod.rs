//! Where LATE's tables keep their contents: [`Cells`] while a position is open, and a [`Column`] once
//! it is sealed. Both map a [`Key`] to [`Origins`].

mod cells;
mod column;
mod columns;
mod entry;
mod origins;

pub(super) use cells::{Cells, Inserted, Place};
pub(super) use column::Column;
pub(in crate::engine) use columns::Columns;
pub(super) use columns::SparseColumns;
pub(super) use entry::{Entry, Key};
pub(super) use origins::{BAND_LEN, Mask, Origins};
