//! The auxiliary definitions of Fig. 8.

use super::{Id, Local, NValue};

/// θ, a value-tree: `⟨θ̄⟩` or `w⟨θ̄⟩`. The default is `⟨⟩`.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    root: Option<NValue>,
    children: Vec<Tree>,
}

impl Tree {
    /// `⟨θ̄⟩`
    pub(super) fn bare(children: Vec<Tree>) -> Self {
        let root = None;
        Self { root, children }
    }

    /// `w⟨θ̄⟩`
    pub(super) fn tagged(root: NValue, children: Vec<Tree>) -> Self {
        let root = Some(root);
        Self { root, children }
    }

    /// The `θ̄` of either form.
    pub(super) fn children(&self) -> &[Tree] {
        &self.children
    }

    /// The `w` of `w⟨θ̄⟩`.
    pub(super) fn root(&self) -> &NValue {
        self.root.as_ref().expect("aligned trees have one shape")
    }
}

/// Θ, a value-tree environment, in ascending order of device. The default is `∅`.
#[derive(Default)]
pub struct Environment<'a>(Vec<(Id, &'a Tree)>);

impl<'a> Environment<'a> {
    /// `δ̄ ↦ θ̄`
    pub fn new(trees: impl IntoIterator<Item = (Id, &'a Tree)>) -> Self {
        let mut trees = Vec::from_iter(trees);
        trees.sort_by_key(|(device, _)| *device);
        Self(trees)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (Id, &'a Tree)> {
        self.0.iter().copied()
    }

    /// `πᵢ(Θ)`, counting from 1.
    pub(super) fn project(&self, i: usize) -> Self {
        let child = |(device, tree): (Id, &'a Tree)| (device, &tree.children[i - 1]);
        Self(self.iter().map(child).collect())
    }

    /// `Θ|f`
    pub(super) fn restrict(&self, f: &Local) -> Self {
        let applied_f = |(device, tree): &(Id, &Tree)| tree.root().at(*device).has_name_of(f);
        Self(self.iter().filter(applied_f).collect())
    }

    /// EXTENSION: of each tree, the child tagged with `key`, if it has one.
    pub(super) fn select(&self, key: &Local) -> Self {
        let keyed = |(device, tree): (Id, &'a Tree)| {
            let has_key = |child: &&Tree| child.root().at(device).compare(key).is_eq();
            Some((device, tree.children.iter().find(has_key)?))
        };
        Self(self.iter().filter_map(keyed).collect())
    }
}
