//! What the studies find, and the notes under their tables. Their words are in `present::wording`.

use crate::base::message::{Message, messages};

messages! {
    /// What several studies say. A `row` is the label of a row of the study's table.
    pub enum FindingNote {
        Failed { cause: Message },
        QuoteSetAside,
        RowRefused { row: String, cause: Message },
    }
}

messages! {
    /// What losing a generator does.
    pub enum TripFinding {
        YearCounted,
        IslandedCounted,
        NoGenerator,
        NeverIslanded,
        ReserveIsDelivered,
        NoStandby,
        OnlyTodaysSolar,
        FewerWhereCovered,
        FewerMayRun { fewest: u32 },
        CarriedWithOne,
        CarriedWithTwo,
        CarriedWithMany { online: u32 },
        ShortWithOne { hours: f64 },
        ShortWithTwo { hours: f64 },
        ShortWithMany { online: u32, hours: f64 },
        CarriedWithLargest { online: u32, kw: f64 },
        ShortWithLargest { online: u32, kw: f64, hours: f64 },
        WindCounted,
        Worst { time: String, kw: f64, kwh: f64, minutes: f64 },
    }
}

messages! {
    /// What running one generator fewer is worth.
    pub enum StopOneFinding {
        NeedsTwo,
        NoSolarAdded,
        Comparing { fewer: u32, today: u32 },
        GainsWithBattery {
            fewer: u32,
            today: u32,
            kw: f64,
            kwh: f64,
            currency: String,
            sum: f64,
            years: u32,
        },
        LosesWithBattery {
            fewer: u32,
            today: u32,
            kw: f64,
            kwh: f64,
            currency: String,
            sum: f64,
            years: u32,
        },
        Gains { fewer: u32, today: u32, currency: String, sum: f64, years: u32 },
        Loses { fewer: u32, today: u32, currency: String, sum: f64, years: u32 },
        Saves { fuel: f64, unit: String, run_hours: f64 },
        Uncovered { currency: String, npv: f64, hours: f64 },
        Baseline { today: u32, counted: Message },
        MayAlreadyStop { today: u32 },
        AlreadyFewer { own: u32, today: u32 },
        Sheds { row: String, kwh: f64 },
    }
}

messages! {
    /// How long an outage is lasted. A `median` or `shortest` is hours, as the table shows them.
    pub enum OutageFinding {
        GridAlways { share: f64, hours: u32 },
        GridSeldom { share: f64 },
        GridSometimes { share: f64, median: String },
        GridForAWhile { share: f64, median: String, shortest: String },
        TankAlways { share: f64, hours: u32 },
        TankSeldom { share: f64 },
        TankSometimes { share: f64, median: String },
        TankForAWhile { share: f64, median: String, shortest: String },
        OffGridAlways { share: f64, hours: u32 },
        OffGridSeldom { share: f64 },
        OffGridSometimes { share: f64, median: String },
        OffGridForAWhile { share: f64, median: String, shortest: String },
        UnpoweredAlways { hours: u32 },
        UnpoweredSeldom,
        UnpoweredSometimes { median: String },
        UnpoweredForAWhile { median: String, shortest: String },
        IfNoneFails,
        IfNoneFailsOrRunsDry,
        WithFailures { hours: u32, chance: String },
        FailureRates { available: f64, start: f64, hours: f64 },
        Recharged,
        SomeStarts { starts: usize },
        EveryStartTried,
        BatteryStart,
        SolarComesWithBattery,
        NoTank,
        Tank { fuel: f64, unit: String },
    }
}

messages! {
    /// What some hours on the battery alone cost.
    pub enum AloneFinding {
        Costs { hours: f64, cost: f64, currency: String },
        About,
        Method { share: f64 },
        SolarIncluded,
    }
}

messages! {
    /// What a chance of lasting through an outage costs.
    pub enum LastingFinding {
        Costs { chance: f64, hours: u32, cost: f64, currency: String },
        About { hours: u32 },
        Method { share: f64, hours: u32 },
        FallsShort { row: String },
    }
}

messages! {
    /// What to do about a connection that is too small.
    pub enum ConnectionFinding {
        NothingToRelieve,
        Comparing,
        ShedsToday { limit_kw: f64, kwh: f64 },
        CopesToday { limit_kw: f64 },
        ChooseNothing,
        ChooseBattery { kw: f64, kwh: f64, currency: String, npv: f64, years: u32 },
        ChooseUpgrade { limit_kw: f64, currency: String, npv: f64, years: u32 },
        ChooseBoth { limit_kw: f64, kw: f64, kwh: f64, currency: String, npv: f64, years: u32 },
        StillSheds { kwh: f64 },
        ShedLoadPays { currency: String, loss: f64 },
        OnePrice { currency: String, price: f64 },
        TwoPrices { currency: String, price: f64, other: f64 },
        Foresight,
        UpgradePaidOnce,
        NoUpgrade,
        BackupOnlyWithBattery,
        NothingElseAdded,
    }
}

messages! {
    /// What the price study shows.
    pub enum PriceFinding {
        About { years: u32 },
        EnergyIncludesFees,
        Baseline,
        SameReplacement,
        CountsSetAside,
        SomeUnproven,
        InDollars,
        Reconstruction,
        Citation,
        MonthlyCosts { prices: String },
        RowOfGroupRefused { row: String, group: String, cause: Message },
    }
}

messages! {
    /// What a controller without foresight keeps.
    pub enum ControllerFinding {
        NoBattery,
        Method,
        NotTheVerdict,
        MayComeOutAhead,
        OwnBaseline,
        Saves { currency: String, saving: f64 },
        SavesShare { currency: String, saving: f64, share: f64 },
        SavesWithSolar { currency: String, saving: f64 },
        Npv { currency: String, npv: f64, best_npv: f64 },
    }
}

messages! {
    /// How the NPV moves with each assumption.
    pub enum SensitivityFinding {
        ImportLimitRaised,
        ForSameBattery { currency: String, npv: f64, swing: f64 },
        SizedAgain { currency: String, npv: f64, swing: f64 },
        LowerRefused { row: String, cause: Message },
        HigherRefused { row: String, cause: Message },
    }
}

messages! {
    /// What the map of sizes shows.
    pub enum MapFinding {
        Best { kw: f64, kwh: f64, npv: f64, currency: String },
        NoBattery,
        SolarIncluded,
        AboveZeroPays,
        SomeRefused { count: usize, cause: Message },
    }
}

messages! {
    /// What an NPV is measured against, where a study's own notes do not say.
    pub enum BaselineNote {
        Today,
        SameAssumption,
        GivenUp,
        MetToday,
    }
}
