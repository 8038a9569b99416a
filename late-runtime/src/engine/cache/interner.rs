//! Gives each distinct slice a number.

use crate::base::{Memo, MemoKey};
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};

/// Slices, stored end to end.
#[derive(Clone, Default)]
pub(super) struct Interner<T> {
    starts: Vec<u32>,
    values: Vec<T>,
    /// By hash, made odd so that it is not 0; on a collision, by the next free one.
    ids: Memo<u32>,
}

impl<T: Copy + Eq + Hash> Interner<T> {
    /// An interner in which `empty` is number 0.
    pub fn new(empty: &[T]) -> Self {
        let mut interner = Self { starts: vec![0], values: Vec::new(), ids: Memo::new() };
        interner.intern(empty);
        interner
    }

    #[inline]
    pub fn get(&self, id: u32) -> &[T] {
        &self.values[self.starts[id as usize] as usize..self.starts[id as usize + 1] as usize]
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn intern(&mut self, slice: &[T]) -> u32 {
        let mut hash = FxBuildHasher.hash_one(slice) | 1;
        while let Some(id) = self.ids.get(MemoKey(hash)) {
            if self.get(id).iter().eq(slice) {
                return id;
            }
            hash = hash.wrapping_add(2);
        }
        let id = self.len() as u32;
        self.ids.insert(MemoKey(hash), id);
        self.values.extend_from_slice(slice);
        self.starts.push(self.values.len() as u32);
        id
    }
}
