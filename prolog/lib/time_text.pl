% Times as text: writing them as strftime() does in the POSIX locale, and reading them.

:- module(time_text, [format_time/3, format_time/4, parse_time/2, parse_time/3]).

format_time(Sink, Format, Time, Locale) :-
    must_be(oneof([posix]), Locale),
    format_time(Sink, Format, Time).

format_time(Sink, Format, Time) :-
    ( number(Time) -> Stamp = Time ; date_time_stamp(Time, Stamp) ),
    (   compound(Time), arg(7, Time, West), integer(West) -> Zone = West
    ;   compound(Time), arg(8, Time, Stated), Stated == 'UTC' -> Zone = 'UTC'
    ;   '$date':usual_zone(Zone)
    ),
    stamp_date_time(Stamp, Date, Zone),
    (   member(Source, [Time, Date]), compound(Source), arg(8, Source, Name), atom(Name), Name \== (-)
    ->  true
    ;   Name = 'UTC'
    ),
    with_output_to(string(Text), write_time(Format, time(Stamp, Date, Name))),
    format(Sink, '~w', [Text]).

write_time(Format, Time) :-
    text_to_string(Format, String),
    string_chars(String, Chars),
    write_chars(Chars, Time).

write_chars([], _).
write_chars([Char|Chars], Time) :-
    (   Char \== '%' -> put_char(Char), Rest = Chars
    ;   directive(Time, Chars, Rest) -> true
    ;   ( Chars = [Letter|_] -> atom_concat('%', Letter, Culprit) ; Culprit = '%' ),
        existence_error(format, Culprit)
    ),
    write_chars(Rest, Time).

directive(Time) --> [:, z], { write_offset(Time, :) }.
directive(Time) --> [z], { write_offset(Time, '') }.
directive(Time) -->
    ( digit(Char) -> { atom_number(Char, Digits) } ; { Digits = 6 } ),
    [f],
    { value(second, Time, Second),
      Fraction is min(10 ^ Digits - 1, round(float_fractional_part(Second) * 10 ^ Digits)),
      write_padded(Fraction, Digits, 0'0) }.
directive(Time) --> [Letter], { shorthand(Letter, Format), write_time(Format, Time) }.
directive(Time) --> [Letter], { word(Letter, Time, Word), write(Word) }.
directive(Time) -->
    [Letter],
    { numeric(Letter, Key, Value, Expression, Width),
      value(Key, Time, Value),
      Number is Expression,
      ( memberchk(Letter, [e, k, l]) -> Pad = 32 ; Pad = 0'0 ),
      write_padded(Number, Width, Pad) }.

write_padded(Number, Width, Pad) :-
    format(atom(Text), '~*t~d~*|', [Pad, Number, Width]),
    write(Text).

write_offset(Time, Separator) :-
    value(utc_offset, Time, West),
    ( West > 0 -> write(-) ; write(+) ),
    divmod(abs(West) // 60, 60, Hours, Minutes),
    write_padded(Hours, 2, 0'0), write(Separator), write_padded(Minutes, 2, 0'0).

shorthand(c, '%a %b %e %T %Y').
shorthand(+, '%c').
shorthand('D', '%m/%d/%y').
shorthand(x, '%D').
shorthand('F', '%Y-%m-%d').
shorthand(h, '%b').
shorthand(r, '%I:%M:%S %p').
shorthand('R', '%H:%M').
shorthand('T', '%H:%M:%S').
shorthand('X', '%T').

word('%', _, '%').
word(n, _, '\n').
word(t, _, '\t').
word('Z', time(_, _, Name), Name).
word('A', Time, Name) :- value(weekday, Time, Day), weekday_name(Day, Name).
word('B', Time, Name) :- value(month, Time, Month), month_name(Month, Name).
word(a, Time, Short) :- word('A', Time, Name), sub_atom(Name, 0, 3, _, Short).
word(b, Time, Short) :- word('B', Time, Name), sub_atom(Name, 0, 3, _, Short).
word('P', Time, Half) :- value(hour, Time, Hour), ( Hour < 12 -> Half = am ; Half = pm ).
word(p, Time, Half) :- word('P', Time, Lower), upcase_atom(Lower, Half).

weekday_name(Day, Name) :-
    nth1(Day, ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'], Name).

month_name(Month, Name) :-
    nth1(Month, ['January', 'February', 'March', 'April', 'May', 'June', 'July', 'August',
                 'September', 'October', 'November', 'December'], Name).

% numeric(?Letter, ?Key, ?Value, ?Expression, ?Width)
numeric('Y', year, Year, Year, 0).
numeric('C', year, Year, Year div 100, 2).
numeric(y, year, Year, Year mod 100, 2).
numeric(m, month, Month, Month, 2).
numeric(d, day, Day, Day, 2).
numeric(e, day, Day, Day, 2).
numeric('H', hour, Hour, Hour, 2).
numeric(k, hour, Hour, Hour, 2).
numeric('I', hour, Hour, (Hour + 11) mod 12 + 1, 2).
numeric(l, hour, Hour, (Hour + 11) mod 12 + 1, 2).
numeric('M', minute, Minute, Minute, 2).
numeric('S', second, Second, floor(Second), 2).
numeric(s, stamp, Stamp, floor(Stamp), 0).
numeric(u, weekday, Day, Day, 0).
numeric(w, weekday, Day, Day mod 7, 0).
numeric(j, days, Day-_, Day, 3).
numeric('U', days, Day-Weekday, (Day + 6 - Weekday mod 7) // 7, 2).
numeric('W', days, Day-Weekday, (Day + 7 - Weekday) // 7, 2).
numeric('G', thursday, Year-_, Year, 0).
numeric(g, thursday, Year-_, Year mod 100, 2).
numeric('V', thursday, _-Day, (Day + 6) // 7, 2).

value(stamp, time(Stamp, _, _), Stamp) :- !.
value(weekday, Time, Weekday) :- !, value(date, Time, Date), day_of_the_week(Date, Weekday).
value(days, Time, Day-Weekday) :-
    !,
    value(date, Time, Date),
    day_of_the_year(Date, Day),
    day_of_the_week(Date, Weekday).
% In ISO 8601 a week belongs to the year of its Thursday.
value(thursday, Time, Year-Day) :-
    !,
    value(date, Time, date(Y, M, D)),
    value(weekday, Time, Weekday),
    Shifted is D + 4 - Weekday,
    date_time_stamp(date(Y, M, Shifted, 0, 0, 0, 0, -, -), Stamp),
    stamp_date_time(Stamp, date(Year, Month, DayOfMonth, _, _, _, _, _, _), 0),
    day_of_the_year(date(Year, Month, DayOfMonth), Day).
value(Key, time(_, Date, _), Value) :- date_time_value(Key, Date, Value).

parse_time(Text, Stamp) :- parse_time(Text, _, Stamp).

parse_time(Text, Format, Stamp) :-
    text_to_string(Text, String),
    string_codes(String, Codes),
    phrase(time(Format, Date), Codes),
    !,
    date_time_stamp(Date, Stamp).

time(iso_8601, date(Year, Month, Day, Hour, Minute, Second, West, -, -)) -->
    fixed(4, Year),
    day(Year, Month, Day),
    ( ( "T" ; " " ), clock(Hour, Minute, Second), zone(West) ; { West = 0 } ).
time(rfc_1123, date(Year, Month, Day, Hour, Minute, Second, West, -, -)) -->
    abbreviation(weekday_name, _), ", ", integer(Day), " ", abbreviation(month_name, Month), " ",
    fixed(4, Year), " ", clock(Hour, Minute, Second), " ", ( "GMT", { West = 0 } ; zone(West) ),
    { is_day(Year, Month, Day) }.

day(Year, Month, Day) -->
    maybe(0'-), fixed(2, Month), maybe(0'-), fixed(2, Day), { is_day(Year, Month, Day) }.
day(Year, 1, Day) --> maybe(0'-), fixed(3, Day), { is_in_year(Year, Day) }.
day(Year, Month, 1) --> "-", fixed(2, Month), { is_day(Year, Month, 1) }.
day(Year, 1, Day) -->
    maybe(0'-), "W", fixed(2, Week), ( maybe(0'-), fixed(1, Weekday) ; { Weekday = 1 } ),
    {   between(1, 7, Weekday),
        day_of_the_week(date(Year, 1, 4), Fourth),
        Day is 7 * Week + Weekday - Fourth - 3,
        Thursday is Day + 4 - Weekday,
        is_in_year(Year, Thursday)
    }.

is_day(Year, Month, Day) :-
    date_time_stamp(date(Year, Month, Day, 0, 0, 0, 0, -, -), Stamp),
    stamp_date_time(Stamp, date(Year, Month, Day, _, _, _, _, _, _), 0).

is_in_year(Year, Day) :- day_of_the_year(date(Year, 12, 31), Last), between(1, Last, Day).

% ISO 8601 allows a leap second, and 24:00 for the end of a day.
clock(Hour, Minute, Second) -->
    fixed(2, Hour),
    (   maybe(0':), fixed(2, Minute), ( maybe(0':), seconds(Second) ; { Second = 0 } )
    ;   { Minute = 0, Second = 0 }
    ),
    { Hour < 24 -> Minute < 60, Second < 61 ; Hour + Minute + Second =:= 24 }.

seconds(Second) -->
    fixed(2, Whole),
    (   ( "." ; "," ), digits([Digit|Digits])
    ->  { number_codes(Fraction, [0'0, 0'., Digit|Digits]), Second is Whole + Fraction }
    ;   { Second = Whole }
    ).

zone(0) --> maybe(0'Z).
zone(West) -->
    ( "+", { Sign = -1 } ; "-", { Sign = 1 } ),
    fixed(2, Hours),
    ( maybe(0':), fixed(2, Minutes) ; { Minutes = 0 } ),
    { Hours < 24, Minutes < 60, West is Sign * 60 * (60 * Hours + Minutes) }.

abbreviation(Names, Number) -->
    [A, B, C],
    { atom_codes(Short, [A, B, C]), call(Names, Number, Name), sub_atom(Name, 0, 3, _, Short) }.

fixed(Width, Number) -->
    { length(Codes, Width) },
    foldl(digit, Codes),
    { number_codes(Number, Codes) }.

maybe(Code) --> ( [Code] -> [] ; [] ).
