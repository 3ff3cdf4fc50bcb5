% The predicates that every engine starts with. All else is read on first use.
:- module(system, []).

:- meta_predicate system:(
    \+(0), not(0), once(0), ignore(0), apply(:, +), forall(0, 0), ^(?, 0),
    catch(0, ?, 0), setup_call_cleanup(0, 0, 0), call_cleanup(0, 0),
    findall(?, 0, -), findall(?, 0, -, ?)).

% Control

\+ Goal :- \+ call(Goal).
not(Goal) :- \+ call(Goal).
once(Goal) :- call(Goal), !.
ignore(Goal) :- ( call(Goal) -> true ; true ).
forall(Condition, Action) :- \+ ( call(Condition), \+ call(Action) ).
_ ^ Goal :- call(Goal).
apply(Closure, Args) :- Goal =.. [call, Closure|Args], call(Goal).
halt :- halt(0).

repeat.
repeat :- repeat.

% What call/1 does with a control construct. A cut in it goes back to Level.
'$call_control'(Goal, Module, Level) :-
    (   '$match'(Goal, (First, Second))
    ->  '$call_control'(First, Module, Level),
        '$call_control'(Second, Module, Level)
    ;   '$match'(Goal, (Either ; Or))
    ->  '$call_branches'(Either, Or, Module, Level)
    ;   '$match'(Goal, '|'(Either, Or))
    ->  '$call_branches'(Either, Or, Module, Level)
    ;   '$match'(Goal, (_ -> _))
    ->  '$call_branches'(Goal, fail, Module, Level)
    ;   '$match'(Goal, (_ *-> _))
    ->  '$call_branches'(Goal, fail, Module, Level)
    ;   Goal == !
    ->  '$cut'(Level)
    ;   call(Module:Goal)
    ).

'$call_branches'(Either, Or, Module, Level) :-
    (   '$match'(Either, (If -> Then))
    ->  (   call(Module:If)
        ->  '$call_control'(Then, Module, Level)
        ;   '$call_control'(Or, Module, Level)
        )
    ;   '$match'(Either, (If *-> Then))
    ->  (   call(Module:If)
        *-> '$call_control'(Then, Module, Level)
        ;   '$call_control'(Or, Module, Level)
        )
    ;   '$call_control'(Either, Module, Level)
    ;   '$call_control'(Or, Module, Level)
    ).

% A goal that the user typed. It is traced if the tracer is on, or if it turns the tracer on.
'$call_query'(Goal) :-
    (   ( nb_current('$tracer', on) ; '$mentions_trace'(Goal) )
    ->  traced(user:Goal)
    ;   call(user:Goal)
    ).

'$mentions_trace'(Goal) :-
    '$match'(Goal, (First, Rest)),
    ( First == trace -> true ; '$mentions_trace'(Rest) ).

% The machine calls this with the goals that bindings have woken.
'$wake'([]).
'$wake'([Goal|Goals]) :-
    ( Goals == [] -> call(Goal) ; call(Goal), '$wake'(Goals) ).

% And this for a unification in a condition, when it turns out to wake goals.
'$unifies'(X, X, Answer) :- !, Answer = true.
'$unifies'(_, _, _).

% Exceptions

catch(Goal, Catcher, Recovery) :-
    '$catch_point'(Caught, Exited),
    (   '$match'(Caught, [Ball|_])
    ->  ( Ball = Catcher -> call(Recovery) ; throw(Ball) )
    ;   call(Goal),
        '$catch_exit'(Exited)
    ).

call_cleanup(Goal, Cleanup) :- setup_call_cleanup(true, Goal, Cleanup).

setup_call_cleanup(Setup, Goal, Cleanup) :-
    once(Setup),
    strip_module(Cleanup, _, Plain),
    ( callable(Plain) -> true ; must_be(callable, Plain) ),
    '$cleanup_point'(system:'$clean_up_quietly'(Cleanup), Failed),
    (   Failed == true
    ->  ignore(Cleanup),
        fail
    ;   call(Goal),
        '$cleanup_exit'(Failed, Finished),
        ( Finished == true -> ignore(Cleanup) ; true )
    ).

% After a cut or an exception, nobody is there to hear of a second exception.
'$clean_up_quietly'(Cleanup) :- ignore(catch(Cleanup, _, true)).

% All solutions

findall(Template, Goal, Answers) :- findall(Template, Goal, Answers, []).

findall(Template, Goal, Answers, Tail) :-
    '$bag_open'(Bag),
    (   call(Goal),
        '$bag_add'(Bag, Template),
        fail
    ->  true   % As a condition, so that a table knows not to give its answers later.
    ;   '$bag_close'(Bag, Answers, Tail)
    ).

% Files and text

[File|Files] :- consult(user:[File|Files]).

format(Format) :- '$format'(Format, []).
format(Format, Arguments) :- '$format'(Format, Arguments).
format(Output, Format, Arguments) :-
    (   compound(Output), \+ '$match'(Output, '$stream'(_))
    ->  with_output_to(Output, '$format'(Format, Arguments))
    ;   '$format'(Output, Format, Arguments)
    ).

% Names that programs ask for with use_module/1, and that need no file of their own.
'$library_is_built_in'(Name) :-
    memberchk(Name, [system, strings, readutil, charsio, codesio, apply_macros, dialect, occurs,
                     sort, solution_sequences, when, freeze, debug, make, 'http/json']).

% A program may replace any predicate but these, which the standard defines.
:- '$protect'([
    (',')/2, (;)/2, (->)/2, (*->)/2, ('|')/2, (:)/2, (\+)/1, (!)/0, true/0, fail/0, false/0,
    catch/3, throw/1, once/1, repeat/0, halt/0, halt/1, findall/3, bagof/3, setof/3,
    (=)/2, (\=)/2, unify_with_occurs_check/2, subsumes_term/2, compare/3,
    (==)/2, (\==)/2, (@<)/2, (@>)/2, (@=<)/2, (@>=)/2,
    (is)/2, (<)/2, (>)/2, (=<)/2, (>=)/2, (=:=)/2, (=\=)/2,
    var/1, nonvar/1, atom/1, number/1, integer/1, float/1, atomic/1, compound/1, callable/1,
    ground/1, acyclic_term/1, functor/3, arg/3, (=..)/2, copy_term/2, term_variables/2,
    sort/2, keysort/2, length/2, numbervars/3, phrase/2, phrase/3,
    clause/2, current_predicate/1, asserta/1, assertz/1, retract/1, retractall/1, abolish/1,
    (dynamic)/1, (discontiguous)/1, (multifile)/1, (initialization)/1, predicate_property/2,
    atom_length/2, atom_concat/3, sub_atom/5, atom_chars/2, atom_codes/2, char_code/2,
    number_chars/2, number_codes/2, set_prolog_flag/2, current_prolog_flag/2,
    op/3, current_op/3, char_conversion/2, current_char_conversion/2,
    current_input/1, current_output/1, set_input/1, set_output/1, open/3, open/4, close/1, close/2,
    flush_output/0, flush_output/1, stream_property/2, set_stream_position/2,
    at_end_of_stream/0, at_end_of_stream/1, nl/0, nl/1,
    get_char/1, get_char/2, peek_char/1, peek_char/2, put_char/1, put_char/2,
    get_code/1, get_code/2, peek_code/1, peek_code/2, put_code/1, put_code/2,
    get_byte/1, get_byte/2, peek_byte/1, peek_byte/2, put_byte/1, put_byte/2,
    read/1, read/2, read_term/2, read_term/3, write/1, write/2, writeq/1, writeq/2,
    write_term/2, write_term/3, write_canonical/1, write_canonical/2]).
