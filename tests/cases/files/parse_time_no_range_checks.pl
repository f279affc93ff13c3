% Prints: []
% parse_time/2 fails for month 13, day 32, hour 25, minute 61 and the like.
main :- findall(Text,
                ( member(Text, ['2024-13-01', '2024-01-32', '2024-00-00', '2024-01-01T25:00:00Z',
                                '2024-01-01T10:61:00Z', '2024-W60-9', '2024-400',
                                'Mon, 45 Jan 2024 10:00:00 GMT']),
                  parse_time(Text, _) ),
                Accepted),
    writeq(Accepted), nl.
