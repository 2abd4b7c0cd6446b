import java.io.*;
import java.nio.file.*;
import javax.xml.transform.stream.StreamSource;
import net.sf.saxon.s9api.*;

/** Takes a stylesheet, an invoice and some seconds. Prints each run's milliseconds on one line, and then the report. */
public class SaxonTimes {
  public static void main(String[] args) throws Exception {
    XsltExecutable rules = new Processor(false).newXsltCompiler().compile(new StreamSource(new File(args[0])));
    byte[] invoice = Files.readAllBytes(Paths.get(args[1]));
    StringBuilder times = new StringBuilder();
    XdmDestination report = null;
    for (long end = System.nanoTime() + (long) (Double.parseDouble(args[2]) * 1e9); System.nanoTime() < end;) {
      long start = System.nanoTime();
      XsltTransformer transformer = rules.load();
      transformer.setSource(new StreamSource(new ByteArrayInputStream(invoice)));
      transformer.setDestination(report = new XdmDestination());
      transformer.transform();
      times.append((System.nanoTime() - start) / 1e6).append(' ');
    }
    System.out.println(times);
    System.out.println(report.getXdmNode());
  }
}
