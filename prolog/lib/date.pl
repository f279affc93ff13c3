% The Gregorian calendar, and time stamps in seconds since the start of 1970.

:- module(date,
          [ date_time_stamp/2, stamp_date_time/3, day_of_the_week/2, date_time_value/3,
            day_of_the_year/2
          ]).
:- autoload_from(date_time_value/3).

date_time_stamp(Date, Stamp) :-
    (   Date = date(Year, Month, Day) -> Fields = [0, 0, 0]
    ;   Date = date(Year, Month, Day, Hour, Minute, Second, Offset, _, _)
    ->  maplist(zero_if_unbound, [Hour, Minute, Second], Fields)
    ;   type_error(date, Date)
    ),
    day_number(Year, Month, Day, Days),
    Fields = [H, M, S],
    Shown is ((Days * 24 + H) * 60 + M) * 60 + S,
    (   nonvar(Offset) -> West = Offset
    ;   usual_zone(local), \+ ( arg(8, Date, Name), Name == 'UTC' ) -> '$local_offset'(Shown, West)
    ;   West = 0
    ),
    Stamp is float(Shown + West).

% The zone of a time that states none.
usual_zone(Zone) :- ( current_prolog_flag(dialect, swi) -> Zone = local ; Zone = 'UTC' ).

zero_if_unbound(Field, Value) :- ( var(Field) -> Value = 0 ; Value = Field ).

stamp_date_time(Stamp, Date, Zone) :-
    (   integer(Zone) -> West = Zone, Name = (-), Saving = (-)
    ;   Zone == local -> Whole is floor(Stamp), '$local_zone'(Whole, West, Name, Saving)
    ;   must_be(oneof(['UTC', local]), Zone), West = 0, Name = 'UTC', Saving = (-)
    ),
    Minutes is (floor(Stamp) - West) div 60,
    Second is float(Stamp - West - Minutes * 60),
    Minute is Minutes mod 60,
    Hour is Minutes div 60 mod 24,
    Days is Minutes div 1440,
    calendar_day(Days, Year, Month, Day),
    Date = date(Year, Month, Day, Hour, Minute, Second, West, Name, Saving).

day_of_the_week(date(Year, Month, Day), Weekday) :-
    day_number(Year, Month, Day, Days),
    Weekday is (Days + 3) mod 7 + 1.

day_of_the_year(date(Year, Month, Day), Number) :-
    day_number(Year, Month, Day, Days),
    day_number(Year, 1, 0, Before),
    Number is Days - Before.

date_time_value(year, date(Year, _, _, _, _, _, _, _, _), Year).
date_time_value(month, date(_, Month, _, _, _, _, _, _, _), Month).
date_time_value(day, date(_, _, Day, _, _, _, _, _, _), Day).
date_time_value(hour, date(_, _, _, Hour, _, _, _, _, _), Hour).
date_time_value(minute, date(_, _, _, _, Minute, _, _, _, _), Minute).
date_time_value(second, date(_, _, _, _, _, Second, _, _, _), Second).
date_time_value(utc_offset, date(_, _, _, _, _, _, West, _, _), West).
date_time_value(time_zone, date(_, _, _, _, _, _, _, Zone, _), Zone) :- Zone \== (-).
date_time_value(daylight_saving, date(_, _, _, _, _, _, _, _, Saving), Saving) :- Saving \== (-).
date_time_value(date, date(Year, Month, Day, _, _, _, _, _, _), date(Year, Month, Day)).
date_time_value(time, date(_, _, _, Hour, Minute, Second, _, _, _), time(Hour, Minute, Second)).

% Years are counted from March, which puts the leap day last. Months and days may overflow.
day_number(Year, Month, Day, Days) :-
    maplist(must_be(integer), [Year, Month, Day]),
    Y is Year + (Month - 3) div 12,
    M is (Month - 3) mod 12,
    Days is 365 * Y + Y div 4 - Y div 100 + Y div 400 + (153 * M + 2) // 5 + Day - 719469.

% Searches back from a month that cannot be too early.
calendar_day(Days, Year, Month, Day) :-
    Latest is 1970 * 12 + Days * 4800 div 146097 + 1,
    between(0, inf, Back),
    Y is (Latest - Back) div 12,
    M is (Latest - Back) mod 12 + 1,
    day_number(Y, M, 1, First),
    First =< Days,
    !,
    Year = Y, Month = M, Day is Days - First + 1.
