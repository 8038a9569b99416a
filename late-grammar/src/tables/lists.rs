//! Many short lists in two flat arrays.

use std::borrow::Cow;

/// A flat array: borrowed from a `static` that the macro wrote, or built at run time.
pub type Array<T> = Cow<'static, [T]>;

/// A list for each index from 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Lists<T: Clone + 'static> {
    /// Where each list begins in `values`, and where the last one ends.
    pub starts: Array<u32>,
    /// The lists, end to end.
    pub values: Array<T>,
}

impl<T: Clone> Lists<T> {
    /// The list at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> &[T] {
        &self.values[self.starts[index] as usize..self.starts[index + 1] as usize]
    }

    /// How many lists there are.
    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }
}

impl<T: Clone> Default for Lists<T> {
    fn default() -> Self {
        Self { starts: Cow::Borrowed(&[0]), values: Cow::Borrowed(&[]) }
    }
}

impl<T: Clone, L: IntoIterator<Item = T>> FromIterator<L> for Lists<T> {
    fn from_iter<I: IntoIterator<Item = L>>(lists: I) -> Self {
        let (mut starts, mut values) = (vec![0], Vec::new());
        for list in lists {
            values.extend(list);
            starts.push(values.len() as u32);
        }
        Self { starts: starts.into(), values: values.into() }
    }
}
