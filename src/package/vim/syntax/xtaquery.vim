" Colours for the query files of Zonestep and UPPAAL. Their expressions and comments are those of XTA.
if exists('b:current_syntax')
  finish
endif

runtime! syntax/xta.vim
syntax clear xtaStorage xtaStructure xtaSection xtaLabel xtaStatement xtaArrow xtaDirection

" These words are also legal as names, so they count only where an operator can stand.
syntax match xtaqueryQuantifier /\<[AE]\s*\%(<>\|\[\]\)/
syntax match xtaqueryQuantifier /\.\@1<!\<[AE][FG]\>\ze\s*[[({!A-Za-z_]/
syntax match xtaqueryQuantifier /\<[AE]\ze\[\%(\s*[<#]\|\%([^][]\|\[[^][]*\]\)*\s\<U\>\)/
syntax match xtaqueryQuantifier /[[:space:])]\@1<=U\ze[[:space:][(]/
syntax match xtaqueryQuantifier /(\@1<=\%(<>\|\[\]\)/
syntax match xtaqueryQuantifier /-->/
syntax match xtaqueryQuantifier /\<\%(Pr\|simulate\)\ze\s*\[/
syntax match xtaqueryQuantifier /\<\%(sup\|inf\|bounds\|min\|max\)\ze\s*[{:]/
syntax match xtaqueryFairness /\%([{,]\s*\)\@8<=\%(often\|finally\|fair\%(\s\+all\)\?\)\>/
syntax keyword xtaqueryPredicate deadlock

syntax match xtaqueryAnnotation +//@.*+ contains=xtaqueryKey
syntax match xtaqueryKey +//@\s*\%(name\|expect\):+ contained

highlight default link xtaqueryQuantifier Special
highlight default link xtaqueryFairness Keyword
highlight default link xtaqueryPredicate Constant
highlight default link xtaqueryAnnotation Identifier
highlight default link xtaqueryKey PreProc

let b:current_syntax = 'xtaquery'
