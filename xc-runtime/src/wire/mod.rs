//! Frames: exports as bytes.

#[allow(dead_code)]
mod shape;
#[allow(dead_code)]
mod value;
