//! Generators by their sizes and the price of diesel, for the guide. Each gets the fuel curve that is typical of its size.

use super::{STARTING_DOLLARS_PER_GALLON, fresh, fuel};
use crate::base::validation::{MAX_KW, MAX_MONEY};
use crate::input::scenario::Scenario;
use crate::input::scenario::generators::{FuelCurve, FuelUnit, GeneratorGroup, Generators};
use crate::input::scenario::starting::Figure;
use crate::present::format::exact;
use crate::present::wording::{t, tr};
use crate::web::state::store::from_shape;
use crate::web::ui::{El, el, help, nothing};
use crate::web::widgets::form::{Question, choice, group};

const MOST_ASKED: usize = 3;
const LEAST_KW: f64 = 0.1;
const UNITS: [FuelUnit; 2] = [FuelUnit::Gallon, FuelUnit::Litre];

pub fn questions() -> El {
    from_shape(are_plain, |&are_plain| {
        if !are_plain {
            return help(t("The generators are entered in detail below."));
        }
        let price = from_shape(
            |site| site.generators.is_some(),
            |&has_any| if has_any { price() } else { nothing() },
        );
        el("div.stack").child(group("", (0..MOST_ASKED).map(size))).child(price)
    })
}

/// Whether these questions can say all that would be lost by answering them again.
fn are_plain(site: &Scenario) -> bool {
    let groups = site.generator_groups();
    let is_plain = |own: &GeneratorGroup| {
        let like_first = GeneratorGroup { count: own.count, rated_kw: own.rated_kw, ..groups[0].clone() };
        *own == like_first
            && own.fuel_curve == FuelCurve::Typical
            && own.online_when_islanded.is_none()
            && !own.fuel_unit.is_gas()
    };
    groups.iter().all(is_plain) && sizes_kw(site).len() <= MOST_ASKED
}

/// One for each unit, as far as one more than is asked for.
fn sizes_kw(site: &Scenario) -> Vec<f64> {
    let units =
        site.generator_groups().iter().flat_map(|own| std::iter::repeat_n(own.rated_kw, own.count as usize));
    units.take(MOST_ASKED + 1).collect()
}

fn size(index: usize) -> El {
    let help = if index == 0 { t("The rating on its nameplate. For kVA, take four fifths.") } else { "" };
    let path = format!("generators[{index}].rated_kw");
    let label = tr!("Generator {number}", number = index + 1);
    let question = Question {
        path: &path,
        label: &label,
        unit: "kW",
        help,
        placeholder: t("None"),
        range: LEAST_KW..=MAX_KW,
    };
    question.ask(
        move |site| sizes_kw(site).get(index).copied(),
        move |site, kw| {
            let mut sizes: Vec<_> = sizes_kw(site).into_iter().map(Some).collect();
            sizes.resize(MOST_ASKED, None);
            sizes[index] = kw;
            set_sizes(site, sizes.into_iter().flatten());
        },
    )
}

fn set_sizes(site: &mut Scenario, sizes_kw: impl Iterator<Item = f64>) {
    let first = site.generator_groups().first().cloned();
    let like = first.clone().unwrap_or_else(|| fresh(site));
    let mut groups: Vec<GeneratorGroup> = Vec::new();
    for rated_kw in sizes_kw {
        match groups.iter_mut().find(|own| own.rated_kw == rated_kw) {
            Some(alike) => alike.count += 1,
            None => groups.push(GeneratorGroup { count: 1, rated_kw, ..like.clone() }),
        }
    }
    site.generators = match groups.len() {
        0 | 1 => groups.pop().map(Generators::One),
        _ => Some(Generators::List(groups)),
    };
    if first.is_none() {
        site.mark_as_starting(Figure::FuelPrice);
    }
}

fn price() -> El {
    let source = tr!(
        "Delivered. We start at US${price} a gallon, from Sandia's study of 2021.",
        price = exact(STARTING_DOLLARS_PER_GALLON)
    );
    let question = Question {
        path: "generators.fuel_price",
        label: t("Price of diesel"),
        unit: "{$}/{fuel}",
        help: &source,
        placeholder: "",
        range: 0.0..=MAX_MONEY,
    };
    let price = question.ask(
        |site| site.generator_groups().first().map(|first| first.fuel_price),
        |site, price| {
            site.generator_groups_mut()
                .iter_mut()
                .for_each(|own| own.fuel_price = price.unwrap_or(own.fuel_price))
        },
    );
    let unit = choice(
        "generators.fuel_unit",
        t("Bought by the"),
        "",
        [t("US gallon"), t("Litre")],
        |site| usize::from(site.generator_groups().first().is_some_and(|first| first.fuel_unit == UNITS[1])),
        |site, chosen| {
            fuel::keeping_the_tank(site, |site| {
                for own in site.generator_groups_mut() {
                    fuel::convert(own, UNITS[chosen % UNITS.len()]);
                }
            })
        },
    );
    group("", [unit, price])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn like_sizes_share_a_group_and_only_the_price_is_ours() {
        let mut site = Scenario { generators: None, ..crate::input::examples::hospital() };
        set_sizes(&mut site, [60.0, 30.0, 60.0].into_iter());
        let groups: Vec<_> = site.generator_groups().iter().map(|own| (own.count, own.rated_kw)).collect();
        assert_eq!((groups, site.unconfirmed()), (vec![(2, 60.0), (1, 30.0)], vec![Figure::FuelPrice]));
        assert!(are_plain(&site) && !are_plain(&crate::input::examples::hospital()));
        set_sizes(&mut site, [].into_iter());
        assert_eq!(site.generators, None);
    }
}
