import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.DoubleStream;

import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.antlr.v4.runtime.tree.ParseTree;
import org.antlr.v4.runtime.tree.TerminalNode;

/**
 * Times a parser that ANTLR generated, as a child process of late-bench.
 *
 * <p>The arguments are the lexer's class, the parser's class, the start rule, `two-stage` or `ll`,
 * and of `Repeats::Steady`, `calm` and `most` in nanoseconds, and `calm_runs`. The standard input
 * has the number of texts, and each one's length and UTF-8 bytes.
 * It prints the events of `src/measure/mod.rs`.
 */
public final class TimeAntlr {
    /** As in `src/measure/child.rs`. */
    private static final double IMPROVEMENT = 0.98;

    /** Keeps the JIT compiler from dropping the work. */
    private static volatile ParseTree lastTree;

    private final Lexer lexer;
    private final Parser parser;
    private final Method start;
    private final boolean twoStage;
    private final ANTLRErrorStrategy bail = new BailErrorStrategy();
    private final ANTLRErrorStrategy recover = new DefaultErrorStrategy();

    private TimeAntlr(String[] arguments) throws ReflectiveOperationException {
        lexer = (Lexer) Class.forName(arguments[0])
                .getConstructor(CharStream.class).newInstance((CharStream) null);
        parser = (Parser) Class.forName(arguments[1])
                .getConstructor(TokenStream.class).newInstance((TokenStream) null);
        start = parser.getClass().getMethod(arguments[2]);
        twoStage = arguments[3].equals("two-stage");
        lexer.removeErrorListeners();
        parser.removeErrorListeners();
    }

    public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
        String[] texts = readTexts();
        long began = System.nanoTime();
        TimeAntlr antlr = new TimeAntlr(arguments);
        System.out.println("{\"Prepared\":" + (System.nanoTime() - began) / 1e9 + "}");

        double[] times = antlr.time(texts, Long.parseLong(arguments[4]),
                Long.parseLong(arguments[5]), Integer.parseInt(arguments[6]));
        long[] shapes = new long[texts.length];
        for (int index = 0; index < texts.length; index++) {
            shapes[index] = antlr.shape(0, antlr.parse(texts[index]));
            if (antlr.parser.getNumberOfSyntaxErrors() > 0) {
                System.out.println("{\"Wrong\":\"input " + index + " was rejected\"}");
                return;
            }
        }
        System.out.println("{\"Finished\":{\"times\":" + Arrays.toString(times)
                + ",\"memory\":null,\"answers\":" + Arrays.toString(shapes) + "}}");
    }

    private static String[] readTexts() throws IOException {
        DataInputStream input = new DataInputStream(new BufferedInputStream(System.in));
        String[] texts = new String[input.readInt()];
        for (int index = 0; index < texts.length; index++) {
            texts[index] = new String(input.readNBytes(input.readInt()), StandardCharsets.UTF_8);
        }
        return texts;
    }

    /** The seconds of each pass over the texts, until they are steady. */
    private double[] time(String[] texts, long calm, long most, int calmRuns)
            throws ReflectiveOperationException {
        DoubleStream.Builder times = DoubleStream.builder();
        long began = System.nanoTime();
        long improved = began;
        int runsSince = 0;
        double toBeat = Double.POSITIVE_INFINITY;
        while (true) {
            long before = System.nanoTime();
            pass(texts);
            long now = System.nanoTime();
            double seconds = (now - before) / 1e9;
            times.add(seconds);
            runsSince++;
            if (seconds < toBeat) {
                toBeat = seconds * IMPROVEMENT;
                improved = now;
                runsSince = 0;
            }
            if ((now - improved >= calm && runsSince >= calmRuns) || now - began >= most) {
                return times.build().toArray();
            }
        }
    }

    private void pass(String[] texts) throws ReflectiveOperationException {
        for (String text : texts) {
            lastTree = parse(text);
        }
    }

    private ParseTree parse(String text) throws ReflectiveOperationException {
        lexer.setInputStream(CharStreams.fromString(text));
        parser.setTokenStream(new CommonTokenStream(lexer));
        if (twoStage) {
            try {
                return parseWith(PredictionMode.SLL, bail);
            } catch (InvocationTargetException failure) {
                if (!(failure.getCause() instanceof ParseCancellationException)) {
                    throw failure;
                }
                // This rewinds the tokens, so the text is not lexed again.
                parser.reset();
            }
        }
        return parseWith(PredictionMode.LL, recover);
    }

    private ParseTree parseWith(PredictionMode mode, ANTLRErrorStrategy errors)
            throws ReflectiveOperationException {
        parser.getInterpreter().setPredictionMode(mode);
        parser.setErrorHandler(errors);
        errors.reset(parser);
        return (ParseTree) start.invoke(parser);
    }

    /** Adds a node and its descendants to the hash that `src/antlr/with_late.rs` describes. */
    private long shape(long hash, ParseTree node) {
        if (node instanceof TerminalNode) {
            return ((TerminalNode) node).getSymbol().getType() == Token.EOF ? hash : mix(hash, ".");
        }
        hash = mix(hash, "(" + parser.getRuleNames()[((RuleContext) node).getRuleIndex()]);
        for (int index = 0; index < node.getChildCount(); index++) {
            hash = shape(hash, node.getChild(index));
        }
        return mix(hash, ")");
    }

    private static long mix(long hash, String text) {
        for (byte unit : text.getBytes(StandardCharsets.UTF_8)) {
            hash = (hash * 257 + (unit & 0xff)) % 1_000_000_000_039L;
        }
        return hash;
    }
}
