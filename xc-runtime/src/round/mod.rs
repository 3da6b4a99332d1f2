//! What a running round can see: its sensors, and its neighbours' exports at each site.

pub(crate) mod arms;
mod lane;
pub(crate) mod pending;
pub(crate) mod raw;
mod readings;
pub(crate) mod site;

pub(crate) use lane::{Lane, Listed};
pub(crate) use readings::{Here, KeyBudget, Round};
