//! The faults and notes of the page, the command and the findings. Their words are in `wording`.

use crate::base::message::{Message, messages};

messages! {
    /// What the page refuses, or fails at.
    pub enum PageFault {
        NotANumber,
        NotWhole,
        AtValue { number: usize, fault: Message },
        AnswerRefused { answer: String, fault: Message },
        RateUnusable { causes: Vec<Message> },
        LogRefused { cause: Message },
        RecordTooLarge { most_kb: usize },
        TooManyOutages { most: usize },
        FileTooLarge { most_mb: u64 },
        NotOpened { file: String, cause: Message },
        NotImported { file: String, cause: Message },
        NotSaved { cause: Message },
        LinkNotOpened { cause: Message },
        LinkDamaged,
        LinkTooLarge,
        LinkTooNew,
        Garbled { cause: String },
        WorkerNotStarted,
        OutOfMemory,
        WorkerStoppedTwice,
        WorkerRestarted,
        NoSuchJob { job: String },
        Unreadable { cause: String },
        ImportRefused { cause: Message },
        NotPrinted,
        NoPicture,
        ResultNotSaved { cause: Message },
        NoVerdict { cause: Message },
        MendFirst,
        SolveFirst,
        LastWorkUnreadable,
        StorageBlocked,
        StorageFull,
    }
}

messages! {
    /// What the command says of a file or of its results.
    pub enum CommandNote {
        GiveFlag { question: Message, flag: String },
        ChooseFlag { question: Message, flag: String, choices: Vec<Message> },
        InScenario { note: String },
        HowToSetAside { warning: Message },
        ScenarioWouldRefuse { cause: Message },
        ScenarioMustGive { option: String, question: Message },
        AtBest,
    }
}

messages! {
    /// What the page warns of in the inputs.
    pub enum PageNote {
        LastGoodValueSaved,
        OtherHemisphere,
        FuelEconomy { kwh: f64, unit: String },
        UnlikelyFuelEconomy { kwh: f64, unit: String, low: f64, high: f64 },
        NoDaylightSaving,
        GeneratorsIdle,
        Unpowered,
        NoUpkeep,
        FuelChanged,
        TankCleared,
    }
}

messages! {
    /// Why twelve pasted months cannot be used. A `quantity` is the heading of the page's own column.
    pub enum PasteFault {
        NotTwelve { count: usize },
        MonthsUnclear { column: Message },
        TooLong,
        NotANumber { month: usize, quantity: String, text: String, unit: String },
        ColumnUnclear { quantity: String, one: Message, other: Message },
        TooManyColumns { count: usize, units: Vec<String> },
        NothingChanged { cause: Message },
    }
}

messages! {
    /// How twelve pasted months were understood.
    pub enum PasteNote {
        NumberedColumn { number: usize },
        HeadedColumn { heading: String },
        PointsAreThousands,
        ColumnUsed { quantity: String, column: Message },
        ColumnLeftOut { column: Message },
        FirstMonth { month: usize },
        ColumnKept { quantity: String },
    }
}

messages! {
    /// That an answer rests on generated figures.
    pub enum EstimateNote {
        Nothing,
        Load,
        Solar,
        Wind,
        Named { series: Vec<Message> },
        Badge { series: Vec<Message> },
        Caption { series: Vec<Message> },
        Report { series: Vec<Message> },
        Study { series: Vec<Message> },
        LoadNotMeasured { origin: Message },
        SolarNotMeasured { origin: Message },
        WindNotMeasured { origin: Message },
    }
}

messages! {
    /// What `meterside size` says of its best case, and of what is proven.
    pub enum ProofNote {
        BestCaseFollows,
        Proven,
        Bounded,
        Unproven,
        MonthlyBound { currency: String, bound: f64 },
        YearlyBound { currency: String, bound: f64 },
        CyclicBound { currency: String, bound: f64 },
        Solved { milliseconds: f64 },
        Foresight,
    }
}
