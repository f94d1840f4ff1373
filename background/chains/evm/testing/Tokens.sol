// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";

/// Anyone may mint any token in this file.
contract StandardToken is ERC20 {
    uint8 private immutable places;

    constructor(string memory name_, string memory symbol_, uint8 decimals_) ERC20(name_, symbol_) {
        places = decimals_;
    }

    function decimals() public view override returns (uint8) {
        return places;
    }

    function mint(address to, uint256 amount) external {
        _mint(to, amount);
    }
}

/// Burns one hundredth of each transfer.
contract FeeOnTransferToken is StandardToken("Taxed", "TAX", 18) {
    function transfer(address to, uint256 amount) public override returns (bool) {
        _burn(msg.sender, amount / 100);
        return super.transfer(to, amount - amount / 100);
    }
}

/// Balances with no metadata and no `transfer`.
contract BareToken {
    mapping(address => uint256) public balanceOf;

    event Transfer(address indexed from, address indexed to, uint256 amount);

    function mint(address to, uint256 amount) external {
        balanceOf[to] += amount;
        emit Transfer(address(0), to, amount);
    }

    function move(address to, uint256 amount) internal {
        require(balanceOf[msg.sender] >= amount, "balance too low");
        balanceOf[msg.sender] -= amount;
        balanceOf[to] += amount;
        emit Transfer(msg.sender, to, amount);
    }
}

contract Bytes32Token is BareToken {
    bytes32 public constant name = "Maker";
    bytes32 public constant symbol = "MKR";
    uint8 public constant decimals = 18;
}

/// Like USDT, its `transfer` returns nothing. It has no name or symbol either.
contract NoReturnToken is BareToken {
    uint8 public constant decimals = 6;

    function transfer(address to, uint256 amount) external {
        move(to, amount);
    }
}

/// Returns false, without reverting, when frozen or when the balance is too low.
contract FalseReturnToken is BareToken {
    string public constant symbol = "NAY";
    uint8 public constant decimals = 18;
    bool public frozen;

    function freeze() external {
        frozen = true;
    }

    function transfer(address to, uint256 amount) external returns (bool) {
        if (frozen || balanceOf[msg.sender] < amount) return false;
        move(to, amount);
        return true;
    }
}

/// Its symbol claims more bytes than exist.
contract BrokenTextToken is BareToken {
    uint8 public constant decimals = 2;

    function symbol() external pure {
        assembly {
            mstore(0, 32)
            mstore(32, not(0))
            return(0, 96)
        }
    }
}

/// Every call uses up all the gas it is given.
contract GasBurningToken {
    fallback() external {
        assembly {
            invalid()
        }
    }
}

/// Every call returns half a megabyte of revert data.
contract FloodingToken {
    fallback() external {
        assembly {
            revert(0, 500000)
        }
    }
}

/// Writes ERC-721's Transfer log, which has the same first topic as ERC-20's.
contract Collectible {
    event Transfer(address indexed from, address indexed to, uint256 indexed id);

    function mint(address to, uint256 id) external {
        emit Transfer(address(0), to, id);
    }
}
