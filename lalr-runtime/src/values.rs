//! What emitted arms do with the stacks of values, and with the lists on them.

use crate::actions::out_of_step;
use alloc::vec::Vec;

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    stack.pop().unwrap_or_else(|| out_of_step())
}

/// The same for a list. The test here never holds: it only makes the compiler move the list field by
/// field. Put into an enum as one block, a list is copied twice at odd offsets, which stalls the
/// processor.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pop_list<T>(stack: &mut Vec<Vec<T>>) -> Vec<T> {
    let list = pop(stack);
    if list.len() > list.capacity() {
        core::mem::forget(list);
        out_of_step();
    }
    list
}

/// The list on top of a stack, with room for one more item.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn open_list<T>(stack: &mut [Vec<T>]) -> &mut Vec<T> {
    #[cold]
    #[inline(never)]
    fn enlarged<T>(list: &mut Vec<T>) -> &mut Vec<T> {
        list.reserve(1);
        list
    }
    let list = stack.last_mut().unwrap_or_else(|| out_of_step());
    if list.len() == list.capacity() { enlarged(list) } else { list }
}

/// For one more value. A stack is not allocated until it is used, and then for a small input.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn make_room<T>(stack: &mut Vec<T>) {
    if stack.len() == stack.capacity() {
        enlarge(stack);
    }
}

#[cold]
#[inline(never)]
fn enlarge<T>(stack: &mut Vec<T>) {
    match stack.capacity() {
        0 => *stack = Vec::with_capacity(if size_of::<T>() <= 64 { 16 } else { 4 }),
        _ => stack.reserve(1),
    }
}

/// Adds a value for which there is room. As the `Vec` cannot grow here, nothing can unwind between
/// the making of the value and its move, and so the compiler builds it in its place.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn put<T>(stack: &mut Vec<T>, value: T) {
    if stack.len() == stack.capacity() {
        core::mem::forget(value);
        out_of_step();
    }
    stack.push(value);
}

/// Adds an empty list, with the room that a first `push` would make, but without its detour.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn new_list<T>(stack: &mut Vec<Vec<T>>) -> &mut Vec<T> {
    make_room(stack);
    put(stack, Vec::with_capacity(if size_of::<T>() <= 1024 { 4 } else { 1 }));
    stack.last_mut().unwrap_or_else(|| out_of_step())
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pushed<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}
