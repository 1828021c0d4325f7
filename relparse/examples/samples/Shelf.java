package example.samples;

import java.util.*;
import static java.util.Objects.requireNonNull;

/** A shelf of things, with a café's name on it. */
@SuppressWarnings({"unused", "serial"})
public final class Shelf<T extends Comparable<? super T>> implements Iterable<T> {
    private enum Side { LEFT, RIGHT; }

    private final Map<String, List<T>> rows = new TreeMap<>();
    private int[][] sizes = {{1, 0x2_F}, {}};

    public Shelf(T... things) throws IllegalStateException {
        for (T thing : things) rows.computeIfAbsent("all", key -> new ArrayList<T>()).add(requireNonNull(thing));
    }

    @Override
    public Iterator<T> iterator() {
        return rows.values().stream().flatMap(List::stream).iterator();
    }

    long weigh(Side side, char mark) {
        long total = (long) 1.5e3f >>> 2; // the empty shelf
        outer:
        for (int i = 0; i < sizes.length; i++) {
            switch (side) {
                case LEFT: continue outer;
                default: total += mark == '\n' ? -1 : sizes[i].length << 1;
            }
        }
        try (Scanner scanner = new Scanner("1 2")) {
            if (scanner.hasNext()) if (total > 0) total--; else total++;
        } catch (NoSuchElementException | IllegalStateException error) {
            throw new AssertionError(error);
        }
        return total;
    }
}
