//! Paints shapes through plotters.

use plotters::prelude::{Color, DrawingBackend, FontStyle, IntoFont, RGBColor, SVGBackend};
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters_backend::DrawingErrorKind;

use super::sketch::{Align, HEADING_SCALE, Shape};
use super::{Colour, Drawing, Point, Raster, Rect};

/// Plotters takes whole coordinates, so it is given this many to a device pixel, for smooth curves.
pub const SUBPIXELS: f64 = 4.0;

type Painted<B> = Result<(), DrawingErrorKind<<B as DrawingBackend>::ErrorType>>;

/// Paints a raster between two corners, or returns false to have it drawn as rectangles.
type Blit<'a> = &'a dyn Fn(&Raster, [(i32, i32); 2]) -> bool;

/// The SVG back end divides every font size by this.
const SVG_FONT_DIVISOR: f64 = 1.24;

impl Drawing {
    /// `density` is device pixels to a CSS pixel.
    pub fn paint<B: DrawingBackend>(
        &self,
        backend: &mut B,
        density: f64,
        font_family: &str,
        blit: Blit,
    ) -> Painted<B> {
        self.paint_shapes(backend, Grid { density }, (font_family, self.font_px * density), blit)
    }

    fn paint_shapes<B: DrawingBackend>(
        &self,
        backend: &mut B,
        grid: Grid,
        (font_family, font_size): (&str, f64),
        blit: Blit,
    ) -> Painted<B> {
        for shape in &self.shapes {
            match shape {
                Shape::Rect(rect, colour) => grid.fill(backend, *rect, *colour)?,
                Shape::Polygon(points, colour) => backend.fill_polygon(grid.points(points), &rgb(*colour))?,
                Shape::Path { points, width, colour } => {
                    backend
                        .draw_path(grid.points(points), &rgb(*colour).stroke_width(grid.length(*width)))?;
                }
                Shape::Dot { centre, radius, colour } => {
                    backend.draw_circle(grid.point(*centre), grid.length(*radius), &rgb(*colour), true)?;
                }
                Shape::Text { text, at, align, colour, heading } => {
                    let (scale, weight) =
                        if *heading { (HEADING_SCALE, FontStyle::Bold) } else { (1.0, FontStyle::Normal) };
                    let size = font_size * scale * SUBPIXELS;
                    let side = match align {
                        Align::Left => HPos::Left,
                        Align::Centre => HPos::Center,
                        Align::Right => HPos::Right,
                    };
                    let style = (font_family, size, weight).into_font().color(&rgb(*colour));
                    backend.draw_text(text, &style.pos(Pos::new(side, VPos::Center)), grid.point(*at))?;
                }
                Shape::Raster(raster) => {
                    if !blit(raster, grid.corners(raster.area)) {
                        grid.fill_cells(backend, raster)?;
                    }
                }
            }
        }
        backend.present()
    }

    /// An SVG document whose text is escaped.
    pub fn svg(&self, font_family: &str) -> String {
        let grid = Grid { density: 1.0 };
        let mut svg = String::new();
        let size = (grid.length(self.width), grid.length(self.height));
        let font = (font_family, self.font_px * SVG_FONT_DIVISOR);
        // Writing to a string cannot fail.
        let _ = self.paint_shapes(&mut SVGBackend::with_string(&mut svg, size), grid, font, &|_, _| false);
        svg
    }
}

fn rgb(Colour([red, green, blue]): Colour) -> RGBColor {
    RGBColor(red, green, blue)
}

/// Turns CSS pixels into plotters' coordinates.
#[derive(Clone, Copy)]
struct Grid {
    density: f64,
}

impl Grid {
    /// Far outside any drawing, and safe to subtract.
    const LIMIT: f64 = 1e8;

    fn scale(self, at: f64) -> i32 {
        (at * self.density * SUBPIXELS).round().clamp(-Self::LIMIT, Self::LIMIT) as i32
    }

    fn length(self, length: f64) -> u32 {
        self.scale(length).unsigned_abs()
    }

    fn point(self, (x, y): Point) -> (i32, i32) {
        (self.scale(x), self.scale(y))
    }

    fn points(self, points: &[Point]) -> impl Iterator<Item = (i32, i32)> {
        points.iter().map(move |&point| self.point(point))
    }

    /// Rectangles keep to whole device pixels, so that their edges are sharp.
    fn corners(self, rect: Rect) -> [(i32, i32); 2] {
        let snap = |at: f64| self.scale((at * self.density).round() / self.density);
        [(snap(rect.left), snap(rect.top)), (snap(rect.right), snap(rect.bottom))]
    }

    fn fill<B: DrawingBackend>(self, backend: &mut B, rect: Rect, colour: Colour) -> Painted<B> {
        let [from, to] = self.corners(rect);
        backend.draw_rect(from, to, &rgb(colour), true)
    }

    fn fill_cells<B: DrawingBackend>(
        self,
        backend: &mut B,
        Raster { area, columns, colours }: &Raster,
    ) -> Painted<B> {
        let width = area.width() / *columns as f64;
        let height = area.height() / (colours.len() / columns) as f64;
        for (row, colours) in colours.chunks(*columns).enumerate() {
            let (mut left, top) = (area.left, area.top + row as f64 * height);
            for run in colours.chunk_by(PartialEq::eq) {
                let right = left + run.len() as f64 * width;
                self.fill(backend, Rect { left, top, right, bottom: top + height }, run[0])?;
                left = right;
            }
        }
        Ok(())
    }
}
