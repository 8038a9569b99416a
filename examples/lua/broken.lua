-- Five mistakes, for `cargo run --example lua -- examples/lua/broken.lua`.

local function area(width, height)
  return width * (height + 1
end

local sizes = { 3, 4 5 }
local unit = "square metres

for index, size in ipairs(sizes) do
  if size == 4 thn
    print(index, area(size, 2), unit)
  end
end

local total = area(1, ) + 2
print(total)
