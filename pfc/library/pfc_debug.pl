% Tracing, spy points, and listings of Pfc's state.
:- module(pfc_debug,
   [pfcTrace/0, pfcTrace/1, pfcTrace/2, pfcTrace/3, pfcUntrace/0, pfcUntrace/1, pfcUntrace/2,
    pfcUntrace/3, pfcSpy/1, pfcSpy/2, pfcSpy/3, pfcNospy/0, pfcNospy/1, pfcNospy/2, pfcNospy/3,
    pfcQueue/0, pfcQueue/1, showState/0, pfcPrintDb/0, pfcPrintFacts/0, pfcPrintRules/0]).

:- use_module(library(pfc_jobs)).
:- use_module(library(pfc_why)).

:- dynamic watched/4.   % watched(Kind, Term, Mode, Condition)

pfcTrace :- pfcTrace(_).
pfcTrace(Term) :- pfcTrace(Term, _).
pfcTrace(Term, Mode) :- pfcTrace(Term, Mode, true).
pfcTrace(Term, Mode, Condition) :- watch(trace, Term, Mode, Condition).

pfcUntrace :- pfcUntrace(_).
pfcUntrace(Term) :- pfcUntrace(Term, _).
pfcUntrace(Term, Mode) :- pfcUntrace(Term, Mode, _).
pfcUntrace(Term, Mode, Condition) :- unwatch(trace, Term, Mode, Condition).

pfcSpy(Term) :- pfcSpy(Term, _).
pfcSpy(Term, Mode) :- pfcSpy(Term, Mode, true).
pfcSpy(Term, Mode, Condition) :- watch(spy, Term, Mode, Condition).

pfcNospy :- pfcNospy(_).
pfcNospy(Term) :- pfcNospy(Term, _).
pfcNospy(Term, Mode) :- pfcNospy(Term, Mode, _).
pfcNospy(Term, Mode, Condition) :- unwatch(spy, Term, Mode, Condition).

watch(Kind, Term, Mode, Condition) :-
    ( \+ memberchk(Mode, [add, rem]) -> domain_error([add, rem], Mode) ; true ),
    forall(member(Mode, [add, rem]), assertz(watched(Kind, Term, Mode, Condition))),
    '$pfc_traced'(_, 1).

unwatch(Kind, Term, Mode, Condition) :-
    retractall(watched(Kind, Term, Mode, Condition)),
    ( watched(_, _, _, _) -> true ; '$pfc_traced'(_, 0) ).

note_event(Mode, Term, By) :-
    (   is_watched(spy, Term, Mode)
    ->  format("Spy: "),
        show_event(Mode, Term, By),
        ( Mode == add -> ignore(why(Term)) ; true )
    ;   is_watched(trace, Term, Mode)
    ->  show_event(Mode, Term, By)
    ;   true
    ).

is_watched(Kind, Term, Mode) :- \+ \+ ( watched(Kind, Term, Mode, Condition), user:Condition ).

show_event(add, Term, By) :-
    ( By == user -> show("Adding (u) ~s~n", Term) ; show("Adding ~s~n", Term) ).
show_event(rem, Term, _) :- show("Removing ~s.~n", Term).

show(Format, Term) :- term_text(Term, Text), format(Format, [Text]).

% The facts that wait to be chained on, the next one first.
pfcQueue(Term) :- '$pfc_queue'(Facts), member(Fact, Facts), '$pfc_fact'(Fact, fact(Term, _)).

pfcQueue :- section("Queue", Term, pfcQueue(Term)).

pfcPrintFacts :-
    section("Facts from the user", Term, listed(fact, Term, user)),
    section("Derived facts", Term, listed(fact, Term, derived)).

pfcPrintRules :-
    section("Rules from the user", Term, listed(rule, Term, user)),
    section("Derived rules", Term, listed(rule, Term, derived)).

pfcPrintDb :- pfcPrintFacts, pfcPrintRules.

showState :-
    pfcSearch(Search),
    pfcTmsMode(Mode),
    ( '$pfc_pace'(0, 0) -> Pace = running ; Pace = halted ),
    format("Search is ~w, truth maintenance is ~w, and Pfc is ~w.~n", [Search, Mode, Pace]),
    pfcQueue,
    pfcPrintDb,
    format("Triggers:~n"),
    '$pfc_triggers'(Triggers),
    forall(member(Condition-[Rule|_], Triggers),
           ( show("  ~s", Condition), rule_text(Rule, Text), format("  for ~s~n", [Text]) )).

listed(Kind, Term, Ground) :-
    held(Term, Fact, Ground),
    ( '$pfc_rule_place'(Fact, _) -> Kind = rule ; Kind = fact ).

section(Title, Term, Goal) :-
    format("~s:~n", [Title]),
    forall(Goal, show("  ~s~n", Term)).
