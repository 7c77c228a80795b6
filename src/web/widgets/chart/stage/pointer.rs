//! Reading a chart's values by mouse, touch and keyboard.

use std::cell::Cell;
use std::rc::Rc;

use gloo::events::EventListener;
use gloo::utils::document;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, KeyboardEvent, Node, PointerEvent};

use super::Stage;
use crate::present::charts::{Reading, Rect, Spot};
use crate::present::wording::tr;
use crate::web::ui::{El, Slot, el};
use crate::web::widgets::chart::canvas::current_theme;

const TIP_GAP_PX: f64 = 12.0;

type Listener = fn(&Stage, &Event);

#[derive(Clone, Copy, PartialEq)]
enum Device {
    Mouse,
    Touch,
    Keys,
}

pub struct Pointer {
    /// Kept while the tip is hidden, so that the keys go on from the same place.
    spot: Cell<Spot>,
    /// `None` while the tip is hidden.
    device: Cell<Option<Device>>,
    highlight: Slot,
    tip: Slot,
    speech: Slot,
}

impl Pointer {
    /// The pointer, and the elements that it lays over the canvas.
    pub fn new() -> (Self, [El; 3]) {
        let over = |tag| el(tag).attr("aria-hidden", "true").attr("hidden", "");
        let parts = [
            over("div.chart-highlight"),
            over("div.chart-tip"),
            el("div.visually-hidden").attr("aria-live", "polite"),
        ];
        let [highlight, tip, speech] = parts.each_ref().map(El::slot);
        (Self { spot: Cell::default(), device: Cell::default(), highlight, tip, speech }, parts)
    }

    pub fn listen(frame: El, stage: &Rc<Stage>) -> El {
        let listeners: [(_, Listener); 7] = [
            ("pointerdown", Stage::on_point),
            ("pointermove", Stage::on_point),
            ("pointerleave", Stage::on_leave),
            ("pointercancel", |stage, _| stage.point_at(None)),
            ("click", Stage::on_click),
            ("keydown", Stage::on_key),
            ("blur", |stage, _| stage.point_at(None)),
        ];
        // A reading under the mouse can be dismissed wherever the focus is.
        let hovered = stage.clone();
        let frame = frame.keep(EventListener::new(&document(), "keydown", move |event| {
            if event.dyn_ref::<KeyboardEvent>().is_some_and(|event| event.key() == "Escape") {
                hovered.point_at(None);
            }
        }));
        listeners.into_iter().fold(frame, |frame, (name, listener)| {
            let stage = stage.clone();
            frame.on(name, move |event| listener(&stage, event))
        })
    }

    fn is_on_tip(&self, event: &Event) -> bool {
        self.tip.node::<Node>().contains(event.target().as_ref().and_then(JsCast::dyn_ref))
    }
}

impl Stage {
    fn on_point(&self, event: &Event) {
        let Some(event) = event.dyn_ref::<PointerEvent>().filter(|_| !self.pointer.is_on_tip(event)) else {
            return;
        };
        let corner = self.frame.node::<Element>().get_bounding_client_rect();
        let point = (f64::from(event.client_x()) - corner.left(), f64::from(event.client_y()) - corner.top());
        let spot = self.shown.borrow().as_ref().and_then(|shown| shown.drawing.locate(&shown.chart, point));
        let device = if event.pointer_type() == "mouse" { Device::Mouse } else { Device::Touch };
        self.point_at(spot.map(|spot| (spot, device)));
    }

    /// A lifted finger leaves its reading in view.
    fn on_leave(&self, _: &Event) {
        if self.pointer.device.get() == Some(Device::Mouse) {
            self.point_at(None);
        }
    }

    /// A finger cannot hover, so its first tap reads a spot and a tap on the tip picks it.
    fn on_click(&self, event: &Event) {
        if self.pointer.device.get() == Some(Device::Mouse) || self.pointer.is_on_tip(event) {
            self.pick();
        }
    }

    fn on_key(&self, event: &Event) {
        let (Some(event), Some(chart)) = (event.dyn_ref::<KeyboardEvent>(), self.view.chart.get()) else {
            return;
        };
        if event.alt_key() || event.ctrl_key() || event.meta_key() {
            return;
        }
        let (is_reading, stride) = (self.pointer.device.get().is_some(), chart.stride() as isize);
        // The first press of an arrow shows where the pointer is.
        let one = isize::from(is_reading);
        let (right, up) = match event.key().as_str() {
            "ArrowLeft" => (-one, 0),
            "ArrowRight" => (one, 0),
            "ArrowDown" => (0, -one),
            "ArrowUp" => (0, one),
            "PageUp" => (-stride, 0),
            "PageDown" => (stride, 0),
            "Home" => (isize::MIN, 0),
            "End" => (isize::MAX, 0),
            "Enter" | " " if is_reading => {
                event.prevent_default();
                return self.pick();
            }
            "Enter" => (0, 0),
            "Escape" if is_reading => {
                event.prevent_default();
                event.stop_propagation();
                return self.point_at(None);
            }
            _ => return,
        };
        event.prevent_default();
        self.point_at(Some((chart.step(self.pointer.spot.get(), right, up), Device::Keys)));
    }

    fn pick(&self) {
        let action = self.view.action.borrow().clone();
        if let Some(action) = action {
            (action.run)(self.pointer.spot.get());
        }
    }

    fn point_at(&self, target: Option<(Spot, Device)>) {
        let pointer = &self.pointer;
        let (spot, device) = target.map_or((pointer.spot.get(), None), |(spot, device)| (spot, Some(device)));
        if (pointer.spot.replace(spot), pointer.device.replace(device)) != (spot, device) {
            self.refresh_tip();
        }
    }

    pub fn refresh_tip(&self) {
        let (pointer, shown) = (&self.pointer, self.shown.borrow());
        let spot = pointer.spot.get();
        let found = pointer.device.get().zip(shown.as_ref()).and_then(|(device, shown)| {
            let outline = shown.drawing.outline(&shown.chart, spot)?;
            Some((device, shown.chart.reading(spot, current_theme())?, outline, &shown.drawing))
        });
        for part in [&pointer.tip, &pointer.highlight] {
            part.flag("hidden", found.is_none());
        }
        let Some((device, reading, outline, drawing)) = found else { return pointer.device.set(None) };
        if device == Device::Keys {
            pointer.speech.text(&reading.spoken());
        }
        let prompt = self.view.action.borrow().as_ref().map(|action| match device {
            Device::Mouse => tr!("Click: {action}", action = action.label),
            Device::Keys => tr!("Enter: {action}", action = action.label),
            Device::Touch => action.label.clone(),
        });
        pointer.tip.class("tappable", device == Device::Touch && prompt.is_some());
        pointer.tip.set(tip(&reading).children(prompt.map(|text| el("div.chart-prompt").text(text))));
        place(
            &pointer.highlight,
            [
                ("left", outline.left),
                ("top", outline.top),
                ("width", outline.width()),
                ("height", outline.height()),
            ],
        );
        place_tip(&pointer.tip, outline, drawing.width, drawing.height);
    }
}

fn tip(reading: &Reading) -> El {
    let lines = reading.lines.iter().map(|line| {
        let swatch = line.colour.map(|colour| {
            let swatch = el("span.chart-swatch");
            swatch.slot().style("background", &colour.css());
            swatch
        });
        el(if swatch.is_some() { "div.chart-line" } else { "div.chart-line.total" })
            .children(swatch)
            .child(el("span").text(&line.name))
            .child(el("span.chart-value").text(&line.value))
    });
    el("div").child(el("strong").text(&reading.heading)).children(lines)
}

/// Beside the spot where there is room, and otherwise above or below it.
fn place_tip(tip: &Slot, spot: Rect, width: f64, height: f64) {
    let size = tip.node::<Element>().get_bounding_client_rect();
    let (x, y) = spot.middle();
    let beside = [spot.right + TIP_GAP_PX, spot.left - TIP_GAP_PX - size.width()];
    let (left, top) = match beside.into_iter().find(|left| (0.0..=width - size.width()).contains(left)) {
        Some(left) => (left, (y - size.height() / 2.0).min(height - size.height()).max(0.0)),
        None if spot.height() > height / 3.0 => {
            (if x > width / 2.0 { 0.0 } else { width - size.width() }, 0.0)
        }
        None => {
            let above = spot.top - TIP_GAP_PX - size.height();
            let left = (x - size.width() / 2.0).min(width - size.width());
            (left, if above >= 0.0 { above } else { spot.bottom + TIP_GAP_PX })
        }
    };
    place(tip, [("left", left.max(0.0)), ("top", top)]);
}

fn place<const N: usize>(element: &Slot, lengths: [(&str, f64); N]) {
    for (property, px) in lengths {
        element.style(property, &format!("{px:.1}px"));
    }
}
