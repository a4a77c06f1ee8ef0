" Colours for XTA, UPPAAL's text language for networks of timed automata.
if exists('b:current_syntax')
  finish
endif

syntax case match
syntax sync minlines=200

syntax keyword xtaType bool chan clock double int scalar string void
syntax keyword xtaStorage broadcast const dynamic hybrid meta urgent
syntax keyword xtaStructure process struct system typedef after_update before_update import priority
syntax keyword xtaSection state branchpoint commit init trans
syntax keyword xtaLabel select guard sync assign probability
syntax keyword xtaStatement assert break continue default do else for if return while
syntax keyword xtaOperator and exists forall imply not or sum xor
syntax keyword xtaBoolean false true

syntax match xtaArrow /-u\?>/
" The ! or ? of a synchronisation, and not that of a negation or a condition.
syntax match xtaDirection /[!?]\ze\s*[;}]/
syntax match xtaNumber /\<\d\+\%(\.\d\+\)\?\%([eE][-+]\?\d\+\)\?\>/
syntax region xtaString start=/"/ skip=/\\./ end=/"/ oneline

syntax keyword xtaTodo contained FIXME TODO
syntax region xtaComment start=+//+ end=/$/ contains=xtaTodo,@Spell
syntax region xtaComment start=+/\*+ end=+\*/+ contains=xtaTodo,@Spell

highlight default link xtaType Type
highlight default link xtaStorage StorageClass
highlight default link xtaStructure Structure
highlight default link xtaSection Keyword
highlight default link xtaLabel Label
highlight default link xtaStatement Statement
highlight default link xtaOperator Operator
highlight default link xtaBoolean Boolean
highlight default link xtaArrow Special
highlight default link xtaDirection Special
highlight default link xtaNumber Number
highlight default link xtaString String
highlight default link xtaTodo Todo
highlight default link xtaComment Comment

let b:current_syntax = 'xta'
