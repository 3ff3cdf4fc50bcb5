% The flags, and the table of character conversions that one of them stands for.
:- module(flags,
    [current_prolog_flag/2, set_prolog_flag/2, create_prolog_flag/3, char_conversion/2,
     current_char_conversion/2]).

:- dynamic flag_value/2, converted/2.

flag_value(bounded, false).
flag_value(max_integer, 9223372036854775807).
flag_value(min_integer, -9223372036854775808).
flag_value(integer_rounding_function, toward_zero).
flag_value(dialect, culprit).
flag_value(char_conversion, false).
flag_value(debug, false).
flag_value(unknown, error).
flag_value(occurs_check, false).
flag_value(double_quotes, string).

% The values that a program may give to the flags that have a meaning here.
settable(occurs_check, [false, true, error]).
settable(unknown, [error, fail]).
settable(double_quotes, [codes, chars, atom, string]).
settable(char_conversion, [false]).
settable(bounded, []).
settable(max_integer, []).
settable(min_integer, []).
settable(integer_rounding_function, []).
settable(dialect, []).

current_prolog_flag(Flag, Value) :-
    ( var(Flag) -> true ; must_be(atom, Flag) ),
    flag_value(Flag, Value).

set_prolog_flag(Flag, Value) :-
    must_be(atom, Flag),
    must_be(nonvar, Value),
    (   settable(Flag, []) -> permission_error(modify, flag, Flag)
    ;   settable(Flag, Values), \+ memberchk(Value, Values)
    ->  must_be(atom, Value), domain_error(Flag, Value)
    ;   retractall(flag_value(Flag, _)),
        assertz(flag_value(Flag, Value)),
        '$apply_flag'(Flag, Value)
    ).

create_prolog_flag(Flag, Value, _Options) :- set_prolog_flag(Flag, Value).

% The table can be kept, but the flag that would make the reader use it cannot be set.
char_conversion(From, To) :-
    char_code(From, _), char_code(To, _),
    retractall(converted(From, _)),
    assertz(converted(From, To)).

current_char_conversion(From, To) :-
    ( var(From) -> between(0, 255, Code) ; true ),
    char_code(From, Code),
    ( converted(From, Other) -> To = Other ; To = From ).
