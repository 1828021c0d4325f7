import com.sun.source.tree.MethodTree;
import com.sun.source.util.TreeScanner;
import com.sun.tools.javac.file.JavacFileManager;
import com.sun.tools.javac.parser.ParserFactory;
import com.sun.tools.javac.util.Context;
import com.sun.tools.javac.util.Log;
import com.sun.tools.javac.util.Options;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;

/**
 * Runs javac's parser alone over files, which it holds in memory.
 *
 * Given a folder, it makes one pass for each line of input and answers with a line: after "methods", how many methods
 * and constructors the trees have. Otherwise it reads paths from its input, and prints the seconds of one pass.
 */
public class Javac {
    public static void main(String[] arguments) throws Exception {
        var input = new BufferedReader(new InputStreamReader(System.in));
        if (arguments.length == 0) {
            var sources = read(input.lines().map(Path::of).toList());
            long start = System.nanoTime();
            pass(factory(), sources, false);
            System.out.println((System.nanoTime() - start) / 1e9);
            return;
        }
        var sources = read(Files.walk(Path.of(arguments[0])).filter(path -> path.toString().endsWith(".java")).sorted().toList());
        var factory = factory();
        for (String command; (command = input.readLine()) != null; ) {
            System.out.println(pass(factory, sources, command.equals("methods")));
        }
    }

    static List<char[]> read(List<Path> files) throws Exception {
        var sources = new ArrayList<char[]>();
        for (Path file : files) {
            sources.add(Files.readString(file).toCharArray());
        }
        return sources;
    }

    static ParserFactory factory() {
        var context = new Context();
        JavacFileManager.preRegister(context);
        Options.instance(context).put("--source", "8");
        // Warnings need a current file, but nobody reads them.
        var log = Log.instance(context);
        log.useSource(new SimpleJavaFileObject(URI.create("Source.java"), JavaFileObject.Kind.SOURCE) {});
        new Log.DiscardDiagnosticHandler(log);
        return ParserFactory.instance(context);
    }

    static long pass(ParserFactory factory, List<char[]> sources, boolean countsMethods) {
        var counter = new MethodCounter();
        for (char[] source : sources) {
            var tree = factory.newParser(CharBuffer.wrap(source), false, false, false).parseCompilationUnit();
            if (countsMethods) {
                counter.scan(tree, null);
            }
        }
        return counter.methods;
    }

    static class MethodCounter extends TreeScanner<Void, Void> {
        long methods;

        @Override
        public Void visitMethod(MethodTree method, Void nothing) {
            methods++;
            return super.visitMethod(method, nothing);
        }
    }
}
