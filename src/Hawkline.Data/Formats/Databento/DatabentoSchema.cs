namespace Hawkline.Data.Formats.Databento;

/// <summary>The kinds of Databento record that give events, by their numbers in the field <c>rtype</c>.</summary>
internal enum DatabentoSchema
{
    Trades = 0x00,
    Mbp1 = 0x01,
    Mbp10 = 0x0A,
    Mbo = 0xA0,

    /// <summary>MBP-1 over several venues.</summary>
    Cmbp1 = 0xB1,
}
