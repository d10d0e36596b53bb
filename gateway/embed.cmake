# Writes OUTPUT, a source file that defines EmbeddedAssets(). ASSETS is a list with three items for
# each file: its path in a URL, its media type, and the file.

cmake_minimum_required(VERSION 3.25)

set(entries "")
while(ASSETS)
  list(POP_FRONT ASSETS url type file)
  file(READ ${file} hex HEX)
  file(SIZE ${file} size)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${hex}")
  if(type MATCHES "^text/")
    string(APPEND type "; charset=utf-8")
  endif()
  string(APPEND entries "    {\"${url}\", \"${type}\", {\"${bytes}\", ${size}}},\n")
endwhile()
file(WRITE ${OUTPUT} "#include \"gateway/api/route.h\"\n"
     "std::vector<oxiward::gateway::Asset> oxiward::gateway::EmbeddedAssets() {\n"
     "  return {\n${entries}  };\n}\n")
