//! Asks the processor to load memory that will soon be read.

/// The size of a cache line.
const LINE: usize = 64;

/// Of a large value, the rest is left to the processor.
const MOST_LINES: usize = 8;

/// It does nothing on processors other than x86-64.
#[inline(always)]
pub(crate) fn prefetch<T>(value: &T) {
    let lines = size_of::<T>().div_ceil(LINE).min(MOST_LINES);
    spread(
        core::ptr::from_ref(value).cast(),
        size_of::<T>(),
        lines + usize::from(size_of::<T>() > 16),
    );
}

/// The start of a list. The count of lines is fixed, since a loop's end would be guessed wrongly.
#[inline(always)]
pub(crate) fn prefetch_list<T>(list: &[T]) {
    spread(list.as_ptr().cast(), size_of_val(list), 5);
}

#[inline(always)]
fn spread(start: *const u8, bytes: usize, lines: usize) {
    for number in 0..lines {
        line(start.wrapping_add((number * LINE).min(bytes.saturating_sub(1))));
    }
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
