//! A formula together with its value, so that what a previewer shows is what a spreadsheet works out.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// How tightly a term holds together, from the loosest.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Whole,
}

#[derive(Clone, Debug)]
pub struct Term {
    /// As the file has it: with English functions and no `=`.
    pub text: String,
    pub value: f64,
    binding: Binding,
}

/// Cells side by side, or one below another.
#[derive(Clone, Debug)]
pub struct Range {
    pub text: String,
    pub values: Vec<f64>,
}

/// The condition of an `IF`.
pub struct Test {
    pub text: String,
    pub holds: bool,
}

impl Term {
    /// A cell, a name or a call, which needs no brackets.
    pub fn whole(text: impl Into<String>, value: f64) -> Self {
        Self { text: text.into(), value, binding: Binding::Whole }
    }

    pub fn pow(&self, exponent: impl Into<Self>) -> Self {
        let exponent = exponent.into();
        let text = format!("{}^{}", self.held(Binding::Whole), exponent.held(Binding::Whole));
        Self { text, value: self.value.powf(exponent.value), binding: Binding::Product }
    }

    pub fn min(&self, other: &Self) -> Self {
        Self::whole(format!("MIN({},{})", self.text, other.text), self.value.min(other.value))
    }

    /// So that the noise in a difference does not show as `-0.00`.
    pub fn to_the_cent(&self) -> Self {
        Self::whole(format!("ROUND({},2)", self.text), (100.0 * self.value).round() / 100.0)
    }

    pub fn equals(&self, other: impl Into<Self>) -> Test {
        self.compared("=", other.into(), f64::eq)
    }

    pub fn below(&self, other: impl Into<Self>) -> Test {
        self.compared("<", other.into(), f64::lt)
    }

    pub fn at_most(&self, other: impl Into<Self>) -> Test {
        self.compared("<=", other.into(), f64::le)
    }

    pub fn at_least(&self, other: impl Into<Self>) -> Test {
        self.compared(">=", other.into(), f64::ge)
    }

    fn compared(&self, sign: &str, other: Self, holds: fn(&f64, &f64) -> bool) -> Test {
        Test { text: format!("{}{sign}{}", self.text, other.text), holds: holds(&self.value, &other.value) }
    }

    /// In brackets, unless it binds at least so tightly.
    fn held(&self, least: Binding) -> String {
        if self.binding >= least { self.text.clone() } else { format!("({})", self.text) }
    }
}

impl Test {
    pub fn and(self, other: Self) -> Self {
        Self { text: format!("AND({},{})", self.text, other.text), holds: self.holds && other.holds }
    }

    pub fn choose(self, yes: impl Into<Term>, no: impl Into<Term>) -> Term {
        let (yes, no) = (yes.into(), no.into());
        let value = if self.holds { yes.value } else { no.value };
        Term::whole(format!("IF({},{},{})", self.text, yes.text, no.text), value)
    }
}

impl Range {
    pub fn sum(&self) -> Term {
        Term::whole(format!("SUM({})", self.text), self.values.iter().sum())
    }

    pub fn max(&self) -> Term {
        Term::whole(format!("MAX({})", self.text), self.values.iter().copied().fold(f64::MIN, f64::max))
    }

    /// The sum of those whose place in `keys` holds `key`.
    pub fn sum_where(&self, keys: &Self, key: &Term) -> Term {
        let chosen = self.values.iter().zip(&keys.values).filter(|(_, own)| **own == key.value);
        let text = format!("SUMIF({},{},{})", keys.text, key.text, self.text);
        Term::whole(text, chosen.map(|(value, _)| value).sum())
    }

    /// The first value falls at the end of year 1.
    pub fn npv(&self, rate: &Term) -> Term {
        let value = self.values.iter().rev().fold(0.0, |later, flow| (flow + later) / (1.0 + rate.value));
        Term::whole(format!("NPV({},{})", rate.text, self.text), value)
    }
}

/// The yearly payment that repays `borrowed`.
pub fn payment(rate: &Term, years: &Term, borrowed: &Term) -> Term {
    let text = format!("PMT({},{},{})", rate.text, years.text, (-borrowed).text);
    Term::whole(text, borrowed.value / annuity(rate.value, years.value))
}

/// What `payment`, in each of `years`, is worth at their start.
pub fn present_value(rate: &Term, years: &Term, payment: &Term) -> Term {
    let text = format!("PV({},{},{})", rate.text, years.text, (-payment).text);
    Term::whole(text, payment.value * annuity(rate.value, years.value))
}

fn annuity(rate: f64, years: f64) -> f64 {
    (1..=years as i32).map(|year| (1.0 + rate).powi(-year)).sum()
}

/// Words, as a formula holds them.
pub fn quoted(words: &str) -> String {
    format!("\"{}\"", words.replace('"', "\"\""))
}

impl From<f64> for Term {
    fn from(value: f64) -> Self {
        Self {
            text: value.to_string(),
            value,
            binding: if value < 0.0 { Binding::Sum } else { Binding::Whole },
        }
    }
}

impl From<&Term> for Term {
    fn from(term: &Term) -> Self {
        term.clone()
    }
}

impl Neg for &Term {
    type Output = Term;

    /// In a spreadsheet `-a^b` is `(-a)^b`, so all but a whole term gets brackets.
    fn neg(self) -> Term {
        Term {
            text: format!("-{}", self.held(Binding::Whole)),
            value: -self.value,
            binding: Binding::Product,
        }
    }
}

/// An operator, its sign, how it binds, and how tightly its right side must bind to go without brackets.
macro_rules! operator {
    ($trait:ident, $method:ident, $sign:literal, $own:ident, $right:ident) => {
        impl<Right: Into<Term>> $trait<Right> for &Term {
            type Output = Term;

            fn $method(self, right: Right) -> Term {
                let right = right.into();
                let text = [self.held(Binding::$own), right.held(Binding::$right)].join($sign);
                Term { text, value: self.value.$method(right.value), binding: Binding::$own }
            }
        }

        impl<Right: Into<Term>> $trait<Right> for Term {
            type Output = Term;

            fn $method(self, right: Right) -> Term {
                (&self).$method(right)
            }
        }
    };
}
operator!(Add, add, "+", Sum, Sum);
operator!(Sub, sub, "-", Sum, Product);
operator!(Mul, mul, "*", Product, Product);
operator!(Div, div, "/", Product, Whole);

/// What 1 grows to in `years` at `rate`.
pub fn compounded(rate: &Term, years: impl Into<Term>) -> Term {
    (Term::from(1.0) + rate).pow(years)
}
