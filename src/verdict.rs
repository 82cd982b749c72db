//! The answer that comes out of every search.

use schemars::JsonSchema;
use serde::Serialize;

/// The answer to a question that a search may leave open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// It holds, and there is evidence.
    Yes,
    /// It does not hold, and there is evidence.
    No,
    /// The search ended without an answer.
    Unknown,
}

impl Verdict {
    /// Whether both hold. A no settles it, whatever the other is.
    pub(crate) fn and(self, other: Self) -> Self {
        if self == Self::No || other == Self::Yes { self } else { other }
    }
}

impl From<bool> for Verdict {
    fn from(holds: bool) -> Self {
        if holds { Self::Yes } else { Self::No }
    }
}

impl From<Option<bool>> for Verdict {
    fn from(holds: Option<bool>) -> Self {
        holds.map_or(Self::Unknown, Self::from)
    }
}
