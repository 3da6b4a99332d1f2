//! Asks the processor to load memory that will soon be read.

/// The size of a cache line.
const LINE: usize = 64;

/// Of a large value, the rest is left to the processor.
const MOST_BYTES: usize = 8 * LINE;

/// It does nothing on processors other than x86-64.
#[inline(always)]
pub(crate) fn prefetch<T: ?Sized>(value: &T) {
    let (start, bytes) = (core::ptr::from_ref(value).cast::<u8>(), size_of_val(value));
    let last = bytes.clamp(1, MOST_BYTES) - 1;
    for offset in (0..last).step_by(LINE) {
        line(start.wrapping_add(offset));
    }
    line(start.wrapping_add(last));
}

#[inline(always)]
fn line(_address: *const u8) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    // SAFETY: the target has SSE, and a prefetch neither faults nor changes memory.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(_address.cast());
    }
}
