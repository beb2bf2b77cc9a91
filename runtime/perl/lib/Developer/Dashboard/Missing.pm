package Developer::Dashboard::Missing;

# Makes a module or call that only the Perl program had fail with its name and what to use instead.
# Every Perl command loads this, so it loads nothing itself until something is missing.
use strict;

my $PREFIX = 'Developer::Dashboard::';

sub _advice {
    my ($package) = @_;
    my ($area)    = $package =~ /\A$PREFIX(\w+)/;
    require JSON::PP;
    open my $handle, '<', __FILE__ =~ s/Missing\.pm\z/advice.json/r or return '';
    local $/;
    return JSON::PP::decode_json(<$handle>)->{$area} // 'See what the commands offer: dashboard help';
}

# Blames the first caller outside the library.
sub _fail {
    my ( $name, $package ) = @_;
    my $level = 0;
    $level++ while ( caller($level) // '' ) =~ /\A$PREFIX/;
    my ( undef, $file, $line ) = caller $level;
    die "$name is not part of this dashboard, at $file line $line.\n" . _advice($package) . "\n";
}

# Catches the calls that $package does not define.
sub catch_calls {
    my ($package) = @_;
    no strict 'refs';
    *{"${package}::AUTOLOAD"} = sub {
        my $name = our $AUTOLOAD;
        _fail( $name, $package ) if $name !~ /::DESTROY\z/;
    };
    return;
}

# Exporter's import, which would name what is missing but not what to use instead.
sub export_names {
    my ($package) = @_;
    no strict 'refs';
    *{"${package}::import"} = sub {
        my %offered = map { $_ => 1 } @{"${package}::EXPORT"}, @{"${package}::EXPORT_OK"};
        my ($missing) = grep { /\A[a-z_]\w*\z/i && !$offered{$_} } @_[ 1 .. $#_ ];
        _fail( "${package}::$missing", $package ) if defined $missing;
        require Exporter;
        goto &Exporter::import;
    };
    return;
}

push @INC, sub {
    my ( undef, $file ) = @_;
    return if $file !~ m{\ADeveloper/Dashboard/};

    # A folder may have been put behind this hook since.
    return if grep { !ref && -f "$_/$file" } @INC;
    my $package = $file =~ s/\.pm\z//r =~ s{/}{::}gr;
    _fail( $package, $package );
};

1;
