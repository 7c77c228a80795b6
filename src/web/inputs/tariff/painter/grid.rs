//! The grid itself, worked by pointer or keyboard. On a narrow screen the style sheet turns it on its side.

use std::rc::Rc;

use gloo::utils::document;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, KeyboardEvent, PointerEvent};

use super::canvas::{Brush, Cell, Stroke, Subject};
use crate::present::wording::{month_short, month_title, t};
use crate::web::inputs::tariff::editing::{edit, read};
use crate::web::state::store;
use crate::web::ui::{El, Signal, Slot, el};

const HOURS: usize = 24;

struct Grid {
    subject: Subject,
    names: Rc<[String]>,
    brush: Signal<Brush>,
    cells: Vec<Slot>,
    /// The cell that the keyboard is on.
    cursor: Signal<Cell>,
    /// A drag under way. It is painted, as one undo step, when it ends.
    drag: Signal<Option<Stroke>>,
    /// Where a run of Shift and the arrows began.
    anchor: std::cell::Cell<Option<Cell>>,
}

pub fn grid(subject: Subject, names: Rc<[String]>, brush: &Signal<Brush>) -> El {
    let with_role = |role: &str, label: &str| el("div").attr("role", role).text(label);
    let corner = with_role("columnheader", "").child(el("span.visually-hidden").text(t("Month")));
    let hours = (0..HOURS).map(|hour| with_role("columnheader", &hour.to_string()));
    let (mut rows, mut cells) = (vec![with_role("row", "").child(corner).children(hours)], Vec::new());
    for month in 0..12 {
        let row = (0..HOURS)
            .map(|hour| with_role("gridcell", "").attr("data-cell", (month * HOURS + hour).to_string()));
        let row: Vec<El> = row.collect();
        cells.extend(row.iter().map(El::slot));
        rows.push(with_role("row", "").child(with_role("rowheader", &month_short(month))).children(row));
    }
    let (cursor, drag) = (Signal::default(), Signal::default());
    let grid =
        Rc::new(Grid { subject, names, brush: brush.clone(), cells, cursor, drag, anchor: None.into() });
    let draw = || {
        let grid = grid.clone();
        move || grid.draw()
    };
    let (on_edit, on_brush, on_drag, on_cursor) = (draw(), draw(), draw(), draw());
    let handler = |handle: fn(&Grid, &Event) -> Option<()>| {
        let grid = grid.clone();
        move |event: &Event| _ = handle(&grid, event)
    };
    el("div.hour-grid")
        .attr("role", "grid")
        .attr("aria-label", t("Months by hours"))
        .children(rows)
        .on_scenario(move |_, _| on_edit())
        .watch(brush, move |_, _| on_brush())
        .watch(&grid.drag, move |_, _| on_drag())
        .watch(&grid.cursor, move |_, _| on_cursor())
        .on("pointerdown", handler(Grid::press))
        .on("pointermove", handler(Grid::drag))
        .on("pointerup", handler(Grid::release))
        .on("pointercancel", handler(Grid::abandon))
        .on("keydown", handler(Grid::key))
}

impl Grid {
    fn draw(&self) {
        let layers = read(&store::scenario(), |tariff| self.subject.layers(tariff));
        let (brush, drag, cursor) = (self.brush.get(), self.drag.get(), self.cursor.get());
        for (index, slot) in self.cells.iter().enumerate() {
            let cell = cell_at(index);
            let is_dragged = drag.is_some_and(|stroke| stroke.covers(cell));
            let layer = if is_dragged { Some(brush.layer) } else { brush.layer_at(&layers, cell) };
            let (colour, mark) =
                layer.map_or(("mixed".into(), "±".into()), |layer| self.subject.look(layer));
            let name = layer.and_then(|layer| self.names.get(layer)).map_or(t("mixed"), String::as_str);
            let label = format!("{} {:02}:00, {name}", month_title(cell.month), cell.hour);
            let node = slot.node::<Element>();
            if node.get_attribute("aria-label").as_ref() != Some(&label)
                || node.get_attribute("data-mark").as_ref() != Some(&mark)
            {
                slot.attr("data-mark", &mark);
                slot.attr("data-paint", &colour);
                slot.attr("aria-label", &label);
            }
            slot.attr("tabindex", if cell == cursor { "0" } else { "-1" });
        }
    }

    fn paint(&self, stroke: Stroke) {
        edit(|tariff| self.subject.paint(tariff, self.brush.get(), stroke));
    }

    fn move_to(&self, cell: Cell) {
        self.cursor.set_if_changed(cell);
        self.cells[cell.month * HOURS + cell.hour].focus();
    }

    fn press(&self, event: &Event) -> Option<()> {
        let event = event.dyn_ref::<PointerEvent>().filter(|event| event.button() == 0)?;
        let cell = cell_under(event)?;
        self.anchor.set(None);
        self.move_to(cell);
        self.drag.set(Some(Stroke(cell, cell)));
        // The drag ends properly even if it leaves the grid.
        event.current_target()?.unchecked_into::<Element>().set_pointer_capture(event.pointer_id()).ok()
    }

    fn drag(&self, event: &Event) -> Option<()> {
        let Stroke(start, _) = self.drag.get()?;
        self.drag.set_if_changed(Some(Stroke(start, cell_under(event.dyn_ref()?)?)));
        Some(())
    }

    fn release(&self, event: &Event) -> Option<()> {
        self.paint(self.drag.get()?);
        self.abandon(event)
    }

    fn abandon(&self, _: &Event) -> Option<()> {
        self.drag.set(None);
        Some(())
    }

    fn key(&self, event: &Event) -> Option<()> {
        let (event, from) = (event.dyn_ref::<KeyboardEvent>()?, self.cursor.get());
        let top = |index: usize| self.cells[index].node::<Element>().get_bounding_client_rect().top();
        let (right, down) = match event.key().as_str() {
            "ArrowLeft" => (-1, 0),
            "ArrowRight" => (1, 0),
            "ArrowUp" => (0, -1),
            "ArrowDown" => (0, 1),
            "Home" => (-24, 0),
            "End" => (24, 0),
            " " | "Enter" => (0, 0),
            _ => return None,
        };
        event.prevent_default();
        let (months, hours) = if top(1) > top(0) { (right, down) } else { (down, right) };
        let to = Cell {
            month: from.month.saturating_add_signed(months).min(11),
            hour: from.hour.saturating_add_signed(hours).min(HOURS - 1),
        };
        self.anchor.set(event.shift_key().then(|| self.anchor.get().unwrap_or(from)));
        if event.shift_key() || (right, down) == (0, 0) {
            self.paint(Stroke(self.anchor.get().unwrap_or(to), to));
        }
        self.move_to(to);
        Some(())
    }
}

fn cell_at(index: usize) -> Cell {
    Cell { month: index / HOURS, hour: index % HOURS }
}

fn cell_under(event: &PointerEvent) -> Option<Cell> {
    let element = document().element_from_point(event.client_x() as f32, event.client_y() as f32)?;
    element.get_attribute("data-cell")?.parse().ok().map(cell_at)
}
