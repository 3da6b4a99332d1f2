//! Frames: exports as bytes.
