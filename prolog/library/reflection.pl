% What a program can ask about itself: its predicates, modules, operators and flags.
:- module(reflection,
    [current_predicate/1, current_predicate/2, predicate_property/2, current_module/1, abolish/2,
     current_op/3, current_prolog_flag/2, set_prolog_flag/2, create_prolog_flag/3,
     char_conversion/2, current_char_conversion/2, use_module/2, (initialization)/2]).

:- meta_predicate
    current_predicate(:), current_predicate(?, :), predicate_property(:, ?), abolish(:, +),
    use_module(:, +), initialization(0, +).

current_module(Module) :- '$modules'(Modules), member(Module, Modules).

current_predicate(Qualified) :-
    strip_module(Qualified, Context, Indicator),
    (   var(Indicator) -> Module = Context, Indicator = Name/Arity
    ;   Indicator = Module:(Name/Arity) -> current_module(Module)
    ;   Indicator = Name/Arity, ( var(Name) ; atom(Name) ), ( var(Arity) ; integer(Arity) )
    ->  Module = Context
    ;   type_error(predicate_indicator, Indicator)
    ),
    (   atom(Name), integer(Arity)
    ->  Arity >= 0,
        functor(Head, Name, Arity),
        '$properties'(Module:Head, Properties),
        ( memberchk(built_in, Properties) -> true ; \+ memberchk(library, Properties) )
    ;   '$predicates'(Module, Indicators),
        member(Name/Arity, Indicators)
    ).

current_predicate(Name, Qualified) :-
    strip_module(Qualified, Module, Head),
    ( var(Head) -> true ; functor(Head, Name, Arity) ),
    current_predicate(Module:(Name/Arity)),
    functor(Head, Name, Arity).

predicate_property(Qualified, Property) :-
    strip_module(Qualified, Module, Head),
    ( var(Head) -> current_predicate(_, Module:Head) ; true ),
    '$properties'(Module:Head, Properties),
    ( var(Property) -> member(Property, Properties) ; memberchk(Property, Properties) ).

abolish(Qualified, Arity) :- strip_module(Qualified, Module, Name), abolish(Module:(Name/Arity)).

use_module(File, _Imports) :- use_module(File).

initialization(Goal, When) :-
    (   When == now -> once(Goal)
    ;   When == main -> initialization(( call(Goal) -> halt(0) ; halt(1) ))
    ;   initialization(Goal)
    ).

current_op(Priority, Type, Name) :-
    (   ( var(Priority) ; integer(Priority), between(0, 1200, Priority) ) -> true
    ;   domain_error(operator_priority, Priority)
    ),
    (   ( var(Type) ; memberchk(Type, [fx, fy, xfx, xfy, yfx, xf, yf]) ) -> true
    ;   domain_error(operator_specifier, Type)
    ),
    ( var(Name) -> true ; must_be(atom, Name) ),
    '$operators'(Operators),
    findall(op(Priority, Type, Name), member(op(Priority, Type, Name), Operators), Matching),
    member(op(Priority, Type, Name), Matching).

% Flags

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
