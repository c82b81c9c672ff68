package dev.larder.jcache.management;

import java.util.List;
import javax.management.openmbean.CompositeData;
import javax.management.openmbean.CompositeDataSupport;
import javax.management.openmbean.CompositeType;
import javax.management.openmbean.OpenDataException;
import javax.management.openmbean.OpenType;
import javax.management.openmbean.TabularData;
import javax.management.openmbean.TabularDataSupport;
import javax.management.openmbean.TabularType;

/** A kind of row in JMX's open types, and the table of such rows, indexed by its first column. */
public final class OpenRows {
  public record Column(String name, OpenType<?> type, String description) {}

  private final String[] names;
  private final CompositeType rowType;
  private final TabularType tableType;

  public OpenRows(String name, String description, List<Column> columns) {
    names = columns.stream().map(Column::name).toArray(String[]::new);
    try {
      rowType =
          new CompositeType(
              name,
              description,
              names,
              columns.stream().map(Column::description).toArray(String[]::new),
              columns.stream().map(Column::type).toArray(OpenType<?>[]::new));
      tableType = new TabularType(name + "Table", description, rowType, new String[] {names[0]});
    } catch (OpenDataException e) {
      throw new IllegalArgumentException(e);
    }
  }

  public CompositeType rowType() {
    return rowType;
  }

  public TabularType tableType() {
    return tableType;
  }

  /** Takes the values in the order of the columns. */
  public CompositeData row(Object... values) {
    try {
      return new CompositeDataSupport(rowType, names, values);
    } catch (OpenDataException e) {
      throw new IllegalArgumentException(e);
    }
  }

  public TabularData table(List<CompositeData> rows) {
    var table = new TabularDataSupport(tableType);
    rows.forEach(table::put);
    return table;
  }
}
