% Counters and records that outlive backtracking.
:- module(gensym,
    [gensym/2, reset_gensym/0, reset_gensym/1, flag/3, recorda/2, recorda/3, recordz/2, recordz/3,
     recorded/2, recorded/3, erase/1]).

:- dynamic counter/2, flag_value/2, record/3.

gensym(Base, Symbol) :-
    must_be(atom, Base),
    ( retract(counter(Base, Last)) -> Next is Last + 1 ; Next = 1 ),
    assertz(counter(Base, Next)),
    atom_concat(Base, Next, Symbol).

reset_gensym :- retractall(counter(_, _)).
reset_gensym(Base) :- retractall(counter(Base, _)).

flag(Term, Old, New) :-
    key(Term, Key),
    ( flag_value(Key, Value) -> Old = Value ; Old = 0 ),
    ( atom(New) -> Next = New ; Next is New ),
    retractall(flag_value(Key, _)),
    assertz(flag_value(Key, Next)).

% Of a compound only the functor counts.
key(Term, Key) :-
    must_be(nonvar, Term),
    ( compound(Term) -> same_functor(Term, Key) ; Key = Term ).

recorda(Term, Value) :- recorda(Term, Value, _).
recordz(Term, Value) :- recordz(Term, Value, _).
recorda(Term, Value, Handle) :- new_record(Term, Value, Handle, Record), asserta(Record).
recordz(Term, Value, Handle) :- new_record(Term, Value, Handle, Record), assertz(Record).

new_record(Term, Value, '$record'(Number), record(Key, Value, Number)) :-
    key(Term, Key),
    flag('$records', Number, Number + 1).

recorded(Term, Value) :- recorded(Term, Value, _).
recorded(Term, Value, '$record'(Number)) :-
    ( var(Term) -> Key = Term ; key(Term, Key) ),
    record(Key, Value, Number).

erase(Handle) :-
    must_be(ground, Handle),
    (   Handle = '$record'(Number), retract(record(_, _, Number)) -> true
    ;   existence_error(db_reference, Handle)
    ).
