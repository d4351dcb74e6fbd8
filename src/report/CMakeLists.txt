
vecgame_layer(report PUBLIC vecgame::app PRIVATE ZLIB::ZLIB)

set(page_sources "")
foreach(folder common decision game map race review search study track)
  list(APPEND page_sources web/${folder}/*.js web/${folder}/*.css)
endforeach()
vecgame_embed(vecgame_report web_files ${page_sources})
