# All that `make demo`, `make test` and `pip install .` need, with no root:
#
#   conda env create -f environment.yml && conda activate vecgame
name: vecgame
channels: [conda-forge, nodefaults]
dependencies:
  - python>=3.10,<3.14
  - pip
  - git
  - make
  - cmake>=3.22
  - ninja
  - pkg-config
  - ccache
  - cxx-compiler
  - eigen
  - libhwy
  - cli11
  - fmt
  - nlohmann_json
  - tomlplusplus
  - fast_float
  - libzip
  - zlib
  - sqlite
  - libiconv
  - libpng
  - yaml-cpp
  - pugixml
  - librsvg
  - gtest
  - gmock
  - rapidcheck
  - benchmark
