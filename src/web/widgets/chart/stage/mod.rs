//! The canvas, and when to draw it.

mod pointer;

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use gloo::events::EventListener;
use gloo::render::{AnimationFrame, request_animation_frame};
use gloo::timers::callback::Timeout;
use gloo::utils::{document_element, window};
use wasm_bindgen::prelude::Closure;
use wasm_bindgen::{JsCast, UnwrapThrowExt};
use web_sys::{Element, ResizeObserver};

use pointer::Pointer;

use super::canvas::{self, Font};
use super::{ChartView, description};
use crate::present::charts::{Chart, Drawing, Theme};
use crate::present::wording::{t, tr};
use crate::web::ui::{El, Slot, el, theme};

/// New data for a chart that is out of sight is drawn once changes have paused for this long.
const LULL_MS: u32 = 150;
/// About the height of a legend, to keep the page from jumping when a chart is first drawn.
const LEGEND_EM: f64 = 2.1;
/// How far a chart grows to match the card beside it.
const MOST_STRETCH: f64 = 1.5;

pub struct Stage {
    pub view: ChartView,
    pub frame: Slot,
    pub shown: RefCell<Option<Shown>>,
    pub pointer: Pointer,
    canvas: Slot,
    next_frame: Cell<Option<AnimationFrame>>,
    lull: Cell<Option<Timeout>>,
}

pub struct Shown {
    pub chart: Rc<Chart>,
    pub drawing: Drawing,
    setting: Setting,
}

/// All that a drawing depends on besides its chart.
#[derive(PartialEq)]
struct Setting {
    width: f64,
    height: f64,
    density: f64,
    theme: Theme,
    font: Font,
}

pub fn build(view: &ChartView) -> El {
    let canvas = el("canvas").attr("role", "img");
    let frame = el("div.chart-stage")
        .attr("role", "application")
        .attr("aria-roledescription", t("chart"))
        .attr("tabindex", "0");
    let (pointer, overlay) = Pointer::new();
    let stage = Rc::new(Stage {
        view: view.clone(),
        frame: frame.slot(),
        shown: RefCell::default(),
        pointer,
        canvas: canvas.slot(),
        next_frame: Cell::default(),
        lull: Cell::default(),
    });
    let (weak, named) = (Rc::downgrade(&stage), Rc::downgrade(&stage));
    let redraw = move || with(&weak, Stage::request);
    let [on_theme, on_zoom, on_resize] = [(); 3].map(|()| redraw.clone());
    let resized = Resized::watch(&frame.node(), on_resize);
    let mut sized = false;
    Pointer::listen(frame, &stage)
        .child(canvas)
        .children(overlay)
        .watch(&view.chart, move |frame, chart| {
            if let Some(chart) = chart {
                // Drawing may wait, but the names may not.
                with(&named, |stage| stage.name(&chart));
                if !std::mem::replace(&mut sized, true) {
                    frame.style("min-height", &format!("{}em", chart.height_em + LEGEND_EM));
                }
            }
            redraw();
        })
        .watch(&theme::is_dark(), move |_, _| on_theme())
        .keep(EventListener::new(&window(), "resize", move |_| on_zoom()))
        .keep(resized)
        .keep(stage)
}

fn with(stage: &Weak<Stage>, act: impl FnOnce(&Rc<Stage>)) {
    if let Some(stage) = stage.upgrade() {
        act(&stage);
    }
}

impl Stage {
    fn name(&self, chart: &Chart) {
        self.canvas.attr("aria-label", &description(chart));
        let action = self
            .view
            .action
            .borrow()
            .as_ref()
            .map(|action| format!(" {}.", tr!("Enter: {action}", action = action.label)));
        self.frame.class("pickable", action.is_some());
        self.frame.attr(
            "aria-label",
            &format!("{}. {}{}", chart.title, t("Arrow keys read the values."), action.unwrap_or_default()),
        );
    }

    fn request(self: &Rc<Self>) {
        let weak = Rc::downgrade(self);
        self.next_frame.set(Some(request_animation_frame(move |_| with(&weak, Self::draw_or_wait))));
    }

    fn draw_or_wait(self: &Rc<Self>) {
        let place = self.frame.node::<Element>().get_bounding_client_rect();
        let is_in_sight = place.bottom() > 0.0 && place.top() < f64::from(document_element().client_height());
        // Only new data waits: it comes many times a second, and a new width or theme seldom does.
        if is_in_sight || self.shown.borrow().as_ref().is_none_or(|shown| shown.setting != self.setting()) {
            self.draw();
        } else {
            let weak = Rc::downgrade(self);
            self.lull.set(Some(Timeout::new(LULL_MS, move || with(&weak, |stage| stage.draw()))));
        }
    }

    fn setting(&self) -> Setting {
        let frame = self.frame.node::<Element>();
        let size = frame.get_bounding_client_rect();
        Setting {
            width: size.width().floor(),
            height: size.height().round(),
            density: window().device_pixel_ratio(),
            theme: canvas::current_theme(),
            font: Font::of(&frame),
        }
    }

    fn draw(&self) {
        let setting = self.setting();
        let Setting { width, height, density, .. } = setting;
        let Some(chart) = self.view.chart.get().filter(|_| width > 0.0) else { return };
        let is_current = |shown: &Shown| Rc::ptr_eq(&shown.chart, &chart) && shown.setting == setting;
        if self.shown.borrow().as_ref().is_some_and(is_current) {
            return;
        }
        let drawing = setting.font.lay_out(setting.theme, |look| Drawing::new(&chart, look, width, height));
        canvas::paint(&self.canvas.node(), &drawing, &setting.font, density);
        // Whole device pixels, or the browser would resample the canvas.
        let css = |length: f64| format!("{}px", (length * density).round() / density);
        self.canvas.style("width", &css(drawing.width));
        self.canvas.style("height", &css(drawing.height));
        self.frame.style("min-height", &format!("{}px", drawing.least_height));
        self.frame.style("max-height", &format!("{}px", (MOST_STRETCH * drawing.least_height).floor()));
        self.frame.flag("data-drawn", true);
        let setting = Setting { height: drawing.height, ..setting };
        self.shown.replace(Some(Shown { chart, drawing, setting }));
        self.refresh_tip();
    }
}

/// Reports changes in an element's size until it is dropped.
struct Resized {
    observer: ResizeObserver,
    _report: Closure<dyn Fn()>,
}

impl Resized {
    fn watch(element: &Element, report: impl Fn() + 'static) -> Self {
        let report = Closure::<dyn Fn()>::new(report);
        let observer = ResizeObserver::new(report.as_ref().unchecked_ref()).unwrap_throw();
        observer.observe(element);
        Self { observer, _report: report }
    }
}

impl Drop for Resized {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}
