//! One trial as a page that plays it.
