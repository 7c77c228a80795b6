//! Puts drawings on a canvas, in a PNG file or in SVG.

use base64::prelude::{BASE64_STANDARD, Engine};
use gloo::utils::{body, window};
use plotters_canvas::CanvasBackend;
use wasm_bindgen::{Clamped, JsCast, JsValue, UnwrapThrowExt};
use web_sys::{CanvasRenderingContext2d, Element, HtmlCanvasElement, ImageData};

use crate::present::charts::{Chart, Colour, Drawing, Look, Raster, SUBPIXELS, Theme};
use crate::present::estimates;
use crate::present::messages::PageFault;
use crate::present::wording::{t, words};
use crate::web::state::store::{self, Stage};
use crate::web::ui::{El, download, el, file_name, notice, theme};

const PNG_WIDTH_PX: f64 = 1000.0;
const PNG_FONT_PX: f64 = 15.0;
const PNG_DENSITY: f64 = 2.0;

#[derive(Clone, PartialEq)]
pub struct Font {
    pub px: f64,
    family: String,
}

impl Font {
    pub fn of(element: &Element) -> Self {
        let style = window().get_computed_style(element).ok().flatten();
        let property =
            |name| style.as_ref().and_then(|style| style.get_property_value(name).ok()).unwrap_or_default();
        let px = property("font-size").trim_end_matches("px").parse().unwrap_or(PNG_FONT_PX);
        Self { px, family: property("font-family") }
    }

    /// Gives `lay_out` the means to measure text in this font.
    pub fn lay_out(&self, theme: Theme, lay_out: impl FnOnce(Look) -> Drawing) -> Drawing {
        thread_local!(static RULER: CanvasRenderingContext2d = context(&el("canvas").node()));
        RULER.with(|ruler| {
            ruler.set_font(&format!("{}px {}", self.px, self.family));
            let measure = |text: &str| ruler.measure_text(text).map_or(0.0, |metrics| metrics.width());
            lay_out(Look { theme, font_px: self.px, measure: &measure })
        })
    }
}

pub fn current_theme() -> Theme {
    if theme::is_dark().get() { Theme::Dark } else { Theme::Light }
}

/// Sizes `canvas` to `drawing`, with `density` device pixels to a CSS pixel, and paints it.
pub fn paint(canvas: &HtmlCanvasElement, drawing: &Drawing, font: &Font, density: f64) {
    let [width, height] = [drawing.width, drawing.height].map(|length| (length * density).round() as u32);
    if (canvas.width(), canvas.height()) != (width, height) {
        canvas.set_width(width);
        canvas.set_height(height);
    }
    let context = context(canvas);
    context.set_transform(1.0 / SUBPIXELS, 0.0, 0.0, 1.0 / SUBPIXELS, 0.0, 0.0).unwrap_throw();
    context.clear_rect(0.0, 0.0, f64::from(width) * SUBPIXELS, f64::from(height) * SUBPIXELS);
    context.set_line_join("round");
    context.set_image_smoothing_enabled(false);
    let mut backend = CanvasBackend::with_canvas_object(canvas.clone()).unwrap_throw();
    let blit = |raster: &Raster, corners| blit(&context, raster, corners).is_ok();
    if let Err(error) = drawing.paint(&mut backend, density, &font.family, &blit) {
        gloo::console::error!(error.to_string());
    }
}

/// Downloads the chart with its title, at a size that suits a slide.
pub fn save_png(chart: &Chart) {
    let font = Font { px: PNG_FONT_PX, ..Font::of(&body()) };
    let canvas = el("canvas").node();
    let chart = &with_marks(chart);
    let drawing = font.lay_out(current_theme(), |look| Drawing::titled(chart, look, PNG_WIDTH_PX));
    paint(&canvas, &drawing, &font, PNG_DENSITY);
    let address = canvas.to_data_url().unwrap_or_default();
    match address.split_once(',').and_then(|(_, text)| BASE64_STANDARD.decode(text).ok()) {
        Some(bytes) => download(&file_name(&chart.title, ".png"), "image/png", &bytes),
        None => notice::warn(words(PageFault::NoPicture)),
    }
}

/// A picture leaves the page's own marks behind.
fn with_marks(chart: &Chart) -> Chart {
    let Some(outcome) = store::outcome() else { return chart.clone() };
    let estimate = outcome.answer.estimated().map(estimates::caption);
    let rough = (outcome.stage == Stage::FirstLook).then(|| format!("{}.", t("Rough first look")));
    let marks = estimate.into_iter().chain(rough);
    chart.clone().caption(marks.fold(chart.caption.clone(), |caption, mark| format!("{caption} {mark}")))
}

/// The chart's legend and plot as SVG on white, for print.
pub fn svg(chart: &Chart, width: f64, font_px: f64) -> El {
    let font = Font { px: font_px, ..Font::of(&body()) };
    let holder = el("div.chart-svg").attr("role", "img").attr("aria-label", super::description(chart));
    let drawing = font.lay_out(Theme::Light, |look| Drawing::new(chart, look, width, 0.0));
    // Plotters escapes all the text that it writes.
    holder.node::<Element>().set_inner_html(&drawing.svg(&font.family));
    holder
}

/// Stretches an image of one pixel a cell, which is far quicker than thousands of rectangles.
fn blit(target: &CanvasRenderingContext2d, raster: &Raster, corners: [(i32, i32); 2]) -> Result<(), JsValue> {
    let pixels: Vec<_> =
        raster.colours.iter().map(|&Colour([red, green, blue])| [red, green, blue, 255]).collect();
    let image = ImageData::new_with_u8_clamped_array(Clamped(pixels.as_flattened()), raster.columns as u32)?;
    let source: HtmlCanvasElement = el("canvas").node();
    source.set_width(image.width());
    source.set_height(image.height());
    context(&source).put_image_data(&image, 0.0, 0.0)?;
    let [(left, top), (right, bottom)] = corners.map(|(x, y)| (f64::from(x), f64::from(y)));
    target.draw_image_with_html_canvas_element_and_dw_and_dh(&source, left, top, right - left, bottom - top)
}

fn context(canvas: &HtmlCanvasElement) -> CanvasRenderingContext2d {
    canvas.get_context("2d").ok().flatten().unwrap_throw().unchecked_into()
}
