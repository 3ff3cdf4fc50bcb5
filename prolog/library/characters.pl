% The classes of characters.
:- module(characters, [char_type/2, code_type/2]).

char_type(Character, Type) :- typed(char, Character, Type).
code_type(Character, Type) :- typed(code, Character, Type).

% A character may be given in either form. One that is not given comes back in Form.
typed(Form, Character, Type) :-
    (   nonvar(Character) -> code_of(Character, Code)
    ;   between(0, 0x10FFFF, Code), \+ between(0xD800, 0xDFFF, Code)
    ),
    '$character'(Code, Class, Lower, Upper),
    has_type(Type, character(Code, Class, Lower, Upper), Form),
    same_character(Form, Code, Character).

code_of(Character, Code) :-
    (   integer(Character) -> Code = Character
    ;   atom_length(Character, 1) -> atom_codes(Character, [Code])
    ;   type_error(character, Character)
    ).

same_character(Form, Code, Character) :-
    (   nonvar(Character) -> code_of(Character, Code)
    ;   Form == code -> Character = Code
    ;   char_code(Character, Code)
    ).

has_type(alnum, character(Code, Class, _, _), _) :- Code \== 0'_, in_word(Class).
has_type(alpha, character(_, Class, _, _), _) :- in_word(Class).
has_type(csym, character(_, Class, _, _), _) :- in_word(Class).
has_type(csymf, character(_, Class, _, _), _) :- Class \== digit, in_word(Class).
has_type(ascii, character(Code, _, _, _), _) :- Code < 128.
has_type(white, character(Code, _, _, _), _) :- memberchk(Code, ` \t`).
has_type(space, character(_, space, _, _), _).
has_type(cntrl, character(Code, _, _, _), _) :- is_control(Code).
has_type(graph, character(Code, Class, _, _), _) :- Class \== space, \+ is_control(Code).
has_type(print, character(Code, _, _, _), _) :- \+ is_control(Code).
has_type(punct, character(Code, Class, _, _), _) :-
    ( Code == 0'_ -> true ; memberchk(Class, [symbol, other]), \+ is_control(Code) ).
has_type(digit, character(_, digit, _, _), _).
has_type(digit(Weight), character(Code, digit, _, _), _) :- Weight is Code - 0'0.
has_type(xdigit(Weight), character(_, Class, Lower, _), _) :-
    (   Class == digit
    ->  Weight is Lower - 0'0
    ;   between(0'a, 0'f, Lower), Weight is Lower - 0'a + 10
    ).
has_type(lower, character(Code, _, _, Upper), _) :- Upper \== Code.
has_type(upper, character(Code, _, Lower, _), _) :- Lower \== Code.
has_type(lower(Other), character(Code, _, _, Upper), Form) :-
    Upper \== Code, same_character(Form, Upper, Other).
has_type(upper(Other), character(Code, _, Lower, _), Form) :-
    Lower \== Code, same_character(Form, Lower, Other).
has_type(to_lower(Other), character(_, _, _, Upper), Form) :- same_character(Form, Upper, Other).
has_type(to_upper(Other), character(_, _, Lower, _), Form) :- same_character(Form, Lower, Other).
has_type(end_of_line, character(Code, _, _, _), _) :- memberchk(Code, `\n\r`).
has_type(newline, character(0'\n, _, _, _), _).
has_type(period, character(Code, _, _, _), _) :- memberchk(Code, `.!?`).
has_type(quote, character(Code, _, _, _), _) :- memberchk(Code, [0'\', 0'\", 0'\`]).
has_type(paren, character(Code, _, _, _), _) :- memberchk(Code, `()[]{}`).

in_word(Class) :- memberchk(Class, [lower, upper, digit]).
is_control(Code) :- ( Code < 32 -> true ; between(127, 159, Code) ).
