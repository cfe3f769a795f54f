//! Stands in until the catalog applies files.
pub(crate) struct Sources;
impl Sources {
    pub fn files(&self) -> impl Iterator<Item = &std::path::Path> {
        std::iter::empty()
    }
}
