//! The DOM builder. Text only ever becomes text nodes, and an element owns its listeners.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use gloo::events::{EventListener, EventListenerOptions};
use gloo::utils::document;
use wasm_bindgen::{JsCast, UnwrapThrowExt};
use web_sys::{Element, Event, HtmlElement};

use super::Signal;

type Children = RefCell<Vec<El>>;
type Update<T> = Box<dyn FnMut(&Slot, T)>;

/// An element, with everything that must live as long as it does. Dropping it removes its listeners,
/// ends its subscriptions and cancels its jobs.
#[must_use]
pub struct El(Box<Parts>);

// An `El` is one pointer, and the work of each generic method is in a plain one that is never inlined. The page
// calls them from thousands of places, and each would otherwise add to its download.
struct Parts {
    node: Element,
    kept: Vec<Box<dyn Any>>,
    children: Rc<Children>,
}

/// A handle for changing an [`El`] later. It does not keep the element alive, so listeners may hold it.
#[derive(Clone)]
pub struct Slot {
    node: Element,
    children: Weak<Children>,
}

/// Builds an element from a tag and its classes: `el("p.help.muted")`.
pub fn el(tag_and_classes: &str) -> El {
    let (tag, classes) = tag_and_classes.split_once('.').unwrap_or((tag_and_classes, ""));
    let node = document().create_element(tag).unwrap_throw();
    if !classes.is_empty() {
        node.set_class_name(&classes.replace('.', " "));
    }
    El(Box::new(Parts { node, kept: Vec::new(), children: Rc::default() }))
}

/// An `id` that no other element has.
pub fn unique_id() -> String {
    thread_local!(static LAST: Cell<u64> = const { Cell::new(0) });
    LAST.set(LAST.get() + 1);
    format!("id{}", LAST.get())
}

impl El {
    /// Appends text.
    pub fn text(self, text: impl AsRef<str>) -> Self {
        self.with_text(text.as_ref())
    }

    #[inline(never)]
    fn with_text(self, text: &str) -> Self {
        self.0.node.append_with_str_1(text).unwrap_throw();
        self
    }

    pub fn attr(self, name: &str, value: impl AsRef<str>) -> Self {
        self.with_attr(name, value.as_ref())
    }

    #[inline(never)]
    fn with_attr(self, name: &str, value: &str) -> Self {
        self.0.node.set_attribute(name, value).unwrap_throw();
        self
    }

    pub fn class(self, name: &str) -> Self {
        self.slot().class(name, true);
        self
    }

    pub fn child(self, child: impl Into<El>) -> Self {
        self.with_child(child.into())
    }

    #[inline(never)]
    fn with_child(self, child: El) -> Self {
        self.slot().adopt(child);
        self
    }

    /// Appends each of a list, or an `Option`.
    pub fn children(self, children: impl IntoIterator<Item = impl Into<El>>) -> Self {
        children.into_iter().fold(self, Self::child)
    }

    pub fn on(self, event: &'static str, listener: impl FnMut(&Event) + 'static) -> Self {
        self.with_listener(event, Box::new(listener))
    }

    #[inline(never)]
    fn with_listener(self, event: &'static str, listener: Box<dyn FnMut(&Event)>) -> Self {
        let options = EventListenerOptions::enable_prevent_default();
        let listener = EventListener::new_with_options(&self.0.node, event, options, listener);
        self.keep(listener)
    }

    /// Calls `update` now, and after each change of `signal` while this element lives.
    pub fn watch<T: Clone + 'static>(
        self,
        signal: &Signal<T>,
        update: impl FnMut(&Slot, T) + 'static,
    ) -> Self {
        self.with_watcher(signal, Box::new(update))
    }

    #[inline(never)]
    fn with_watcher<T: Clone + 'static>(self, signal: &Signal<T>, mut update: Update<T>) -> Self {
        let slot = self.slot();
        self.keep(signal.watch(move |value| update(&slot, value)))
    }

    /// Drops `value` with this element.
    pub fn keep(mut self, value: impl Any) -> Self {
        self.0.kept.push(Box::new(value));
        self
    }

    pub fn slot(&self) -> Slot {
        Slot { node: self.0.node.clone(), children: Rc::downgrade(&self.0.children) }
    }

    /// The DOM node, as the type that its tag makes it.
    pub fn node<T: JsCast>(&self) -> T {
        self.0.node.clone().unchecked_into()
    }
}

impl Slot {
    /// Replaces the contents.
    pub fn set(&self, content: impl Into<El>) {
        self.clear();
        self.push(content);
    }

    pub fn push(&self, child: impl Into<El>) {
        self.adopt(child.into());
    }

    fn adopt(&self, child: El) {
        let Some(children) = self.children.upgrade() else { return };
        self.node.append_child(&child.0.node).unwrap_throw();
        children.borrow_mut().push(child);
    }

    pub fn clear(&self) {
        self.text("");
    }

    /// Replaces the contents with text.
    pub fn text(&self, text: &str) {
        // The nodes go first, so that a field that loses focus can still hand in its value.
        self.node.set_text_content(Some(text));
        drop(self.children.upgrade().map(|children| children.take()));
    }

    pub fn attr(&self, name: &str, value: &str) {
        self.node.set_attribute(name, value).unwrap_throw();
    }

    /// Sets or removes an attribute such as `hidden` or `disabled`.
    pub fn flag(&self, name: &str, on: bool) {
        self.node.toggle_attribute_with_force(name, on).unwrap_throw();
    }

    pub fn class(&self, name: &str, on: bool) {
        self.node.class_list().toggle_with_force(name, on).unwrap_throw();
    }

    /// Sets a CSS property in the way that the content security policy allows.
    pub fn style(&self, property: &str, value: &str) {
        self.node::<HtmlElement>().style().set_property(property, value).unwrap_throw();
    }

    pub fn focus(&self) {
        self.node::<HtmlElement>().focus().unwrap_throw();
    }

    pub fn node<T: JsCast>(&self) -> T {
        self.node.clone().unchecked_into()
    }
}

/// A box that is filled again after each change of `signal`. It takes no part in the layout.
pub fn live<T: Clone + 'static>(signal: &Signal<T>, build: impl Fn(T) -> El + 'static) -> El {
    el("div.contents").watch(signal, move |slot, value| slot.set(build(value)))
}

/// Like [`live`], but filled again only when `key` changes, so that fields keep their focus.
pub fn keyed<T: Clone + 'static, K: PartialEq + 'static>(
    signal: &Signal<T>,
    key: impl Fn(&T) -> K + 'static,
    build: impl Fn(&K) -> El + 'static,
) -> El {
    let mut shown = None;
    el("div.contents").watch(signal, move |slot, value| {
        let key = key(&value);
        if shown.as_ref() != Some(&key) {
            slot.set(build(&key));
            shown = Some(key);
        }
    })
}

/// Takes no room.
pub fn nothing() -> El {
    el("span").attr("hidden", "")
}
