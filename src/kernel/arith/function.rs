//! The names of the evaluable functions.

/// Declares an enum of functions. The first name of each is the one that is shown.
macro_rules! functions {
    ($(#[$doc:meta])* $kind:ident { $($variant:ident = $name:literal $(| $alias:literal)*,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub(crate) enum $kind { $($variant,)* }

        impl $kind {
            const NAMES: &[(&str, Self)] = &[$(($name, Self::$variant), $(($alias, Self::$variant),)*)*];

            pub(crate) fn from_name(name: &str) -> Option<Self> {
                Self::NAMES.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
            }
        }
    };
}

functions! {
    /// A function of no arguments. Some give a new value each time.
    Constant {
        Pi = "pi",
        E = "e",
        Infinity = "inf" | "infinite",
        Epsilon = "epsilon",
        MaxInteger = "max_integer",
        MinInteger = "min_integer",
        MaxTaggedInteger = "max_tagged_integer",
        MinTaggedInteger = "min_tagged_integer",
        RandomFloat = "random_float",
        CpuTime = "cputime",
        RealTime = "realtime",
    }
}

functions! {
    Unary {
        Negate = "-",
        Plus = "+" | "eval",
        Abs = "abs",
        Sign = "sign",
        BitNot = "\\",
        Succ = "succ",
        Msb = "msb",
        Lsb = "lsb",
        Popcount = "popcount",
        Random = "random",
        Float = "float",
        Integer = "integer",
        IntegerPart = "float_integer_part",
        FractionalPart = "float_fractional_part",
        Truncate = "truncate" | "trunc",
        Round = "round",
        Ceiling = "ceiling" | "ceil",
        Floor = "floor",
        Sqrt = "sqrt",
        Exp = "exp",
        Log = "log",
        Log2 = "log2",
        Log10 = "log10",
        Sin = "sin",
        Cos = "cos",
        Tan = "tan",
        Cot = "cot",
        Asin = "asin",
        Acos = "acos",
        Atan = "atan",
        Acot = "acot",
        Sinh = "sinh",
        Cosh = "cosh",
        Tanh = "tanh",
        Asinh = "asinh",
        Acosh = "acosh",
        Atanh = "atanh",
        Acoth = "acoth",
        Erf = "erf",
        Erfc = "erfc",
        LogGamma = "lgamma",
        Rational = "rational",
        Rationalize = "rationalize",
        Numerator = "numerator",
        Denominator = "denominator",
    }
}

functions! {
    Binary {
        Add = "+" | "plus",
        Subtract = "-",
        Multiply = "*",
        Divide = "/",
        ExactDivide = "rdiv",
        IntDivide = "//",
        Rem = "rem",
        Div = "div",
        Mod = "mod",
        Min = "min",
        Max = "max",
        Power = "**",
        IntPower = "^",
        ShiftLeft = "<<",
        ShiftRight = ">>",
        BitAnd = "/\\",
        BitOr = "\\/",
        Xor = "xor",
        GetBit = "getbit",
        Gcd = "gcd",
        Lcm = "lcm",
        Atan2 = "atan2" | "atan",
        Log = "log",
        CopySign = "copysign",
        NextToward = "nexttoward",
    }
}

functions! {
    Ternary {
        PowerModulo = "powm",
    }
}

fn name_in<F: PartialEq>(names: &[(&'static str, F)], function: F) -> &'static str {
    let entry = names.iter().find(|entry| entry.1 == function);
    entry.expect("every function has a name").0
}

impl Unary {
    pub(crate) fn name(self) -> &'static str {
        name_in(Self::NAMES, self)
    }
}

impl Binary {
    pub(crate) fn name(self) -> &'static str {
        name_in(Self::NAMES, self)
    }
}
