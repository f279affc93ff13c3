% Discarding, copying and truncating streams, and asking how far they have got.

:- module(streams,
          [ open_null_stream/1, copy_stream_data/2, copy_stream_data/3, character_count/2,
            stream_position_data/3, set_end_of_stream/1
          ]).

open_null_stream(Stream) :- '$null_stream'(Stream).

set_end_of_stream(Stream) :- '$set_end_of_stream'(Stream).

copy_stream_data(In, Out) :- copy(In, Out, -1).

copy_stream_data(In, Out, Length) :- must_be(nonneg, Length), copy(In, Out, Length).

copy(In, Out, Length) :-
    ( stream_property(In, type(binary)) -> Get = get_byte(In) ; Get = get_code(In) ),
    ( stream_property(Out, type(binary)) -> Put = put_byte(Out) ; Put = put_code(Out) ),
    copy_units(Length, Get, Put).

copy_units(Length, Get, Put) :-
    (   Length =\= 0, call(Get, Unit), Unit =\= -1
    ->  call(Put, Unit), Left is Length - 1, copy_units(Left, Get, Put)
    ;   true
    ).

character_count(Stream, Count) :-
    must_be(nonvar, Stream),
    stream_property(Stream, position(Position)),
    stream_position_data(char_count, Position, Count).

stream_position_data(Field, Position, Value) :-
    (   compound(Position), functor(Position, _, 4) -> true
    ;   must_be(nonvar, Position), domain_error(stream_position, Position)
    ),
    position_field(Field, Number),
    arg(Number, Position, Value).

position_field(char_count, 1).
position_field(line_count, 2).
position_field(line_position, 3).
position_field(byte_count, 4).
