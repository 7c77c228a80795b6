//! What building a site refuses and notes. Their words are in `present::wording`.

use crate::base::message::{Message, messages};

messages! {
    /// Why a scenario whose fields are in range still makes no site.
    pub enum SiteFault {
        FuelCurveConcave,
        FuelUseFalls,
        FuelUseNegative,
        NoExportPrice,
    }
}

messages! {
    /// Why a series of prices cannot be used.
    pub enum PriceFault {
        OutOfRange { number: usize, price: f64 },
        WrongCount { count: usize, year: i32, steps: usize },
        TooLarge { most_mb: usize },
        NotText,
        TooManyColumns { most: usize },
        ColumnUnclear { count: usize },
        Missing { line: u32 },
        OutOfPlace { line: u32 },
    }
}

messages! {
    /// What was assumed or ignored in building a site.
    pub enum SiteNote {
        Listed,
        YearNotScaled { number: usize },
        PeaksSetAside { count: usize, kw: f64, time: String },
        OfLoadFile { note: String },
        OfSolarFile { note: String },
        OfWindFile { note: String },
        IslandingIgnored,
        RuleEmpty { number: usize },
        RuleRounded { number: usize, from: f64, to: f64 },
        OutagesMoved { year: i32, count: usize, total: usize },
        OutagesDropped { year: i32, count: usize, total: usize },
        OutagesWrapped { count: usize, total: usize },
        OutagesRounded { given_hours: f64, marked_hours: f64, count: usize, total: usize },
        QuadraticFitted { points: usize, miss: f64, unit: String },
        LineFitted { points: usize, miss: f64, unit: String },
        TypicalCurve { rated_kw: f64, full_load: f64, unit: String },
        OfGroup { number: usize, note: Message },
        RunTimeRounded { hours: f64 },
        HourLimitUnused,
        FuelsApart,
        TankUnusedOffGrid,
        SpinningReserveUnused,
        TariffUnused,
        ExportPricesUnused,
        MinimumDemandUnused,
        NeverBilled { name: Message },
        HalfHoursRounded,
        RatchetRepeats,
        EnergyPricesScaled { scale: f64 },
        DemandPricesScaled { scale: f64 },
        PriceUnit { file: String, unit: Message },
        PricesAveraged { minutes: u32, step: u32 },
        RandomYear { count: u32, hours: f64, seed: u32 },
        RandomYearLengthened { count: u32, hours: f64, seed: u32 },
        DatesKnown { name: Message },
        LeapDayUnbilled { name: Message },
        PowerFactorHolds { factor: f64, loss: f64 },
        WindowUnderStep { minutes: u32, step: u32 },
        WindowShortened { minutes: u32, used: u32 },
        LoadGrows { share: f64, years: Vec<u32> },
        ExistingBattery { kw: f64, kwh: f64 },
        LoanRaisesNpv,
        LoanOutlivesProject { year: u32 },
        TaxLossesUsed,
        PublishedPrices { name: Message, source: Message },
    }
}

messages! {
    /// Why the battery cannot stand ready as asked.
    pub enum BackupFault {
        TripImpossible,
        SomeTripsImpossible { share: f64 },
        AloneImpossible { hours: f64 },
        ChanceImpossible { chance: f64, hours: u32 },
        TripOverLimit { needed: f64, unit: String, field: String, limit: f64 },
        SomeTripsOverLimit { share: f64, needed: f64, unit: String, field: String, limit: f64 },
        AloneOverLimit { hours: f64, needed: f64, unit: String, field: String, limit: f64 },
        ChanceOverLimit { chance: f64, hours: u32, kw: f64, kwh: f64, field: String, limit: f64 },
    }
}

messages! {
    /// What standing ready asks of the battery.
    pub enum BackupNote {
        NoGenerator,
        NeverIslanded,
        GeneratorsSuffice,
        NoStandby,
        CoversTrip { kw: f64, kwh: f64 },
        CoversSomeTrips { share: f64, kw: f64, kwh: f64 },
        LastsAlone { hours: f64, kw: f64, kwh: f64 },
        ReachesChance { chance: f64, hours: u32, kw: f64, kwh: f64 },
        ChanceNeedsNoBattery { chance: f64, hours: u32 },
        ChanceWithEndlessFuel,
        ChanceFromSomeStarts { starts: usize },
        ForGrownLoad { year: u32 },
    }
}

messages! {
    /// The units that a file of prices may be in.
    #[derive(Clone)]
    pub enum PriceUnit {
        PerKwh,
        CentsPerKwh,
        PerMwh,
    }
}
