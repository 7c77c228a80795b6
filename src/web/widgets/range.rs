//! The range of an NPV, drawn as a bar across the line between loss and gain.

use crate::present::findings::rounded_range;
use crate::present::format::money;
use crate::present::wording::{t_in, tr};
use crate::study::recommend::NpvRange;
use crate::web::ui::{El, el};

/// Longer sums, as in pesos, would leave a phone no room for the bar between them.
const LONGEST_SHORT_LABEL_CHARS: usize = 11;

/// It is made of boxes and text, so it prints sharply and grows with the type.
pub fn range_bar(currency: &str, range: NpvRange) -> El {
    let [likely, low, high] = rounded_range(currency, range);
    let label =
        tr!("Likely NPV {likely}, in a range of {low} to {high}. Below zero is a loss.", likely, low, high);
    let part = |class: &str| el("span").class(class);
    let (loss, gain) = (t_in("money", "loss"), t_in("money", "gain"));
    let zero = part("zero")
        .child(el("span").text(format!("◂ {loss}\u{2003}{}\u{2003}{gain} ▸", money(currency, 0.0))));
    let track = el("div.track")
        .child(zero)
        .children((range.npv_low < 0.0).then(|| part("loss")))
        .children((range.npv_high > 0.0).then(|| part("gain")))
        .child(part("low").text(&low))
        .child(part("high").text(&high))
        .child(part("likely").child(el("strong").text(tr!("Likely {likely}", likely))));
    let bar = el("div.range").attr("role", "img").attr("aria-label", label).child(track);
    for (name, share) in ["--low", "--likely", "--high", "--zero"].into_iter().zip(places(range)) {
        bar.slot().style(name, &format!("{:.2}%", 100.0 * share));
    }
    let label_chars = low.chars().count().max(high.chars().count());
    bar.slot().style("--end-label", &format!("{label_chars}ch"));
    bar.slot().class("long", label_chars > LONGEST_SHORT_LABEL_CHARS);
    bar
}

/// Where the low end, the likely NPV, the high end and zero lie, as shares of an axis that just holds them all.
fn places(range: NpvRange) -> [f64; 4] {
    let sums = [range.npv_low, range.npv, range.npv_high, 0.0];
    let (left, right) = (sums.into_iter().fold(0.0, f64::min), sums.into_iter().fold(0.0, f64::max));
    sums.map(|sum| if right > left { (sum - left) / (right - left) } else { 0.5 })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_axis_always_holds_zero() {
        let at = |npv_low, npv, npv_high| places(NpvRange { npv, npv_low, npv_high, chance_of_loss: 0.0 });
        assert_eq!(at(-10.0, 10.0, 30.0), [0.0, 0.5, 1.0, 0.25]);
        assert_eq!(at(10.0, 20.0, 40.0), [0.25, 0.5, 1.0, 0.0]);
        assert_eq!(at(-40.0, -20.0, -10.0), [0.0, 0.5, 0.75, 1.0]);
        assert_eq!(at(0.0, 0.0, 0.0), [0.5; 4]);
    }
}
