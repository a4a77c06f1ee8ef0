" Other languages use the extension .q too, so a type that is set already stays.
autocmd BufNewFile,BufRead *.xta,*.ta setfiletype xta
autocmd BufNewFile,BufRead *.q setfiletype xtaquery
