using Tailcut.Solvers.Collections;

namespace Tailcut.Solvers.Tests.Collections;

public sealed class FlatTests
{
    [Fact]
    public void A_table_refuses_to_pass_its_limit_and_keeps_what_it_has()
    {
        var table = new Flat<int>(2);
        table[1] = 7;

        Assert.Throws<InsufficientMemoryException>(() => table.Reserve(Array.MaxLength + 1L));

        Assert.Equal((2, 7), (table.Length, table[1]));
    }
}
