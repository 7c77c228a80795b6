//! What the optimiser refuses and notes. Their words are in `present::wording`.

use crate::base::message::{Message, messages};

messages! {
    /// Why no best size can be given.
    pub enum SizingFault {
        TooManyDemandCharges { most: usize },
        NoSuchMonth,
        LpFailed { month: usize },
        SolarUnbounded,
        WindUnbounded,
        BatteryUnbounded,
        Numerical,
        SelfDischarge { time: String },
        BudgetTooSmall { cost: f64, currency: String },
        TooLittleForBackup { most: f64, needed: f64, unit: String },
        TooLittleForReserve { most: f64, needed: f64, unit: String, reserve_kwh: f64 },
        TooLittleForField { most: f64, needed: f64, unit: String, field: String },
        TooLittleSun { time: String },
        PurchasePaysItself { share: f64 },
    }
}

messages! {
    /// What a buyer should know of an answer.
    pub enum SizingNote {
        SizeIsFree,
        SearchCutShort,
        BaselineCutShort,
        LonePeaks { count: usize, kw: f64, time: String, ratio: f64 },
        PeaksCarrySaving { share: f64, count: usize, kw: f64, time: String, ratio: f64 },
        PeakRaised { before_kw: f64, after_kw: f64 },
        PeakRaisedOnPurpose { count: usize },
        LoadOverLimit { limit_kw: f64, hours: f64, worst_kw: f64, time: String, before_kwh: f64, after_kwh: f64 },
        ShedLoadPays { npv: f64, without: f64, currency: String },
        TankLimits { count: usize, fuel: f64, unit: String },
        SpinningReserveShort { hours: f64 },
        ResetMatters { power_kw: f64, energy_kwh: f64, npv: f64, currency: String },
        LoadUnservedAtTwoPrices { before_kwh: f64, after_kwh: f64, price: f64, other_price: f64, currency: String },
        LoadUnserved { before_kwh: f64, after_kwh: f64, price: f64, currency: String },
        BillsBelowZero { count: usize, sum: f64, currency: String },
        CreditPaysEarlierMonths { count: usize, sum: f64, currency: String },
        BillsFarFromActual { count: usize, modelled: f64, actual: f64, currency: String },
        LoadUnservedLater { year: u32, before_kwh: f64, after_kwh: f64 },
    }
}

messages! {
    /// What a buyer should doubt in the inputs.
    pub enum InputDoubt {
        LostLoadIsCheap { lost: f64, fuel: f64, currency: String },
        PriceIsHigh { name: Message, price: f64, high: f64, currency: String },
        PriceIsLow { name: Message, price: f64, low: f64, currency: String },
        PricesOutOfStep { power: f64, battery: f64, currency: String },
        StartingFigures { figures: Vec<Message> },
    }
}

messages! {
    /// A price that is held against the usual.
    pub enum PriceName {
        Energy,
        DearestEnergy,
        Demand,
        Fuel,
        Battery,
    }
}

messages! {
    /// A figure that the page may fill in.
    pub enum FigureName {
        Energy,
        EnergyPrice,
        DemandCharge,
        SolarSize,
        Sunshine,
        WindSpeed,
        GeneratorSize,
        FuelPrice,
        Outages,
        BatteryPrices,
    }
}
