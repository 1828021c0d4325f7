#!/usr/bin/env lua
--[==[ A queue that grows at one end and shrinks at the other. ]==]
local Queue <const> = {}
Queue.__index = Queue

function Queue.new(...)
  return setmetatable({ first = 1, last = select("#", ...); ... }, Queue)
end

function Queue:pop()
  if self.first > self.last then return nil, [[empty]] end
  local item = self[self.first]
  self[self.first], self.first = nil, self.first + 1
  return item
end

local queue = Queue.new(0x10, 2.5e-1, 'three\z
                                       \x21')
for turn = 1, math.huge do
  local item = queue:pop()
  if not item then goto done end
  print(turn .. ": " .. item, -2 ^ turn // 1 | 1)
end
::done::
