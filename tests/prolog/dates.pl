% Dates, and times as text.

formatted(Format, Time, Expected) :- format_time(atom(Text), Format, Time), same(Text, Expected).
parsed(Text, Expected) :- parse_time(Text, Stamp), same(Stamp, Expected).

stamp_date_time(86461, D, 0), date_time_value(date, D, date(1970, 1, 2)), date_time_value(time, D, time(0, 1, 1.0)).
stamp_date_time(0, D, 0), answers(K, date_time_value(K, D, _), [year, month, day, hour, minute, second, utc_offset, date, time]).
day_of_the_year(date(2000, 3, 1), 61), day_of_the_year(date(1900, 3, 1), 60).

formatted('%F %T', 1.0e9, '2001-09-09 01:46:40').
formatted('%a %A %b %B %e|%d %j %y %C', 1.0e9, 'Sun Sunday Sep September  9|09 252 01 20').
formatted('%c|%x|%r|%R|%k|%l|%P|%s|%%', 1.0e9, 'Sun Sep  9 01:46:40 2001|09/09/01|01:46:40 AM|01:46| 1| 1|am|1000000000|%').
formatted('%f %3f %S', 1.25, '250000 250 01').
formatted('%FT%T%:z %z', date(2000, 1, 2, 3, 4, 5, -5400, -, -), '2000-01-02T03:04:05+01:30 +0130').
formatted('%G-%V-%u %U %W %w', date(2021, 1, 3), '2020-53-7 01 00 0').
formatted('%G-%V-%u %U %W %w', date(2024, 12, 30), '2025-01-1 52 53 1').
formatted('%F', date(2000, 14, 2), '2001-02-02').
format_time(atom(_), '%q', 0) raises existence_error(format, '%q').

parsed('2000-01-02', 946771200.0), parsed('20000102', 946771200.0), parsed('2000-002', 946771200.0).
parsed('2000-01-02T10:11', 946807860.0), parsed('2000-01-02 10:11:00.5Z', 946807860.5).
parsed('2000-01-02T10:11:00+01:00', 946804260.0).
parsed('2000-W02-3', 947635200.0).
parse_time('Fri, 08 Dec 2006 15:29:44 GMT', Format, Stamp), same(Format-Stamp, rfc_1123-1165591784.0).
\+ parse_time(yesterday, _).
parsed('2024-02-29', 1709164800.0), parsed('2000-01-01T24:00', 946771200.0), parsed('2020-W53-7', 1609632000.0).
forall(member(Text, ['2023-02-29', '2023-04-31', '2023-366', '2021-W53', '2021-W00', '2021-W01-8', '2023-13',
                     '2023-01-01T24:01', '2023-01-01T10:00:61', '2023-01-01T10:00+25:00', '2023-01-01T10:00+01:60']),
       \+ parse_time(Text, _)).
