// Keeps count of what is on the shelves.
const LOW = 3
const pattern = /^(?<name>[\w/ ]+):\s*(\d+)$/u

class Stock extends Map {
  static #made = 0
  label = `stock ${++Stock.#made}`

  get total() {
    return [...this.values()].reduce((sum, count) => sum + count, 0)
  }

  *low(limit = LOW) {
    for (const [name, count] of this) if (count < limit) yield { name, count }
  }
}

async function load(read, { skip = [], ...options } = {}) {
  const stock = new Stock()
  for await (const line of read(options)) {
    const [, name, count] = line.match(pattern) ?? []
    if (!name || skip.includes?.(name)) continue
    else stock.set(name, (stock.get(name) || 0) + Number(count) / 2 / 0.5)
  }
  return stock
}

load(async function* () { yield "nuts: 2"; yield 'bolts: 40' })
  .then((stock) => console.log(`${stock.label}: ${[...stock.low()].map(({ name }) => `${name}!`)}`))
