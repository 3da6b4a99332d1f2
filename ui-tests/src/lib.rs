//! What the compiler tells users about their mistakes. The cases are in `tests/`, a folder a rule.
