namespace Hawkline.Data.Rows;

/// <summary>Thrift's compact protocol, as far as Parquet's footer and page headers use it.</summary>
internal static class Thrift
{
    private const int MostDepth = 32;

    /// <summary>
    /// Reads one structure, and adds its flags and whole numbers by field. Those of a nested structure are under 100 times its own field,
    /// plus theirs. Lists are passed over.
    /// </summary>
    public static void ReadStruct(BinaryReader reader, Dictionary<long, long>? fields, long parent = 0, int depth = 0)
    {
        for (long id = 0; reader.ReadByte() is not 0 and byte mark;)
        {
            id = mark >> 4 == 0 ? ReadWhole(reader) : id + (mark >> 4);
            long value = (mark & 15) is 1 or 2 ? mark & 1 : ReadValue(reader, mark & 15, fields, parent + id, depth);
            fields?[parent + id] = value;
        }
    }

    private static long ReadValue(BinaryReader reader, int kind, Dictionary<long, long>? fields, long field, int depth)
    {
        switch (kind)
        {
            case 1 or 2 or 3:
                return reader.ReadByte();
            case 4 or 5 or 6:
                return ReadWhole(reader);
            case 7:
                return reader.ReadInt64();
            case 8:
                return reader.BaseStream.Seek((uint)reader.Read7BitEncodedInt(), SeekOrigin.Current);
            case 9 or 10 when depth < MostDepth:
                byte mark = reader.ReadByte();
                for (long left = mark >> 4 == 15 ? (uint)reader.Read7BitEncodedInt() : mark >> 4; left > 0; left--)
                {
                    ReadValue(reader, mark & 15, fields: null, field: 0, depth + 1);
                }

                return 0;
            case 12 when depth < MostDepth:
                ReadStruct(reader, fields, 100 * field, depth + 1);
                return 0;
            default:
                throw new InvalidDataException("a field is of an unknown kind, or nested too deep");
        }
    }

    private static long ReadWhole(BinaryReader reader)
    {
        long zigzag = reader.Read7BitEncodedInt64();
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }
}
